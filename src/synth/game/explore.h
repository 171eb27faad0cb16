// Solving on the fly: forwards from the initial state, for no longer than it takes.
#pragma once

#include <optional>

#include "synth/game/fixpoints.h"

namespace stator::game {

// The winner, if one can win within the states near the initial one; the controller is considered
// only with `either_player`. Otherwise narrows the states of `board` to those that can occur.
std::optional<Player> explore(Board& board, Sifter& sifter, bool either_player);

}  // namespace stator::game
