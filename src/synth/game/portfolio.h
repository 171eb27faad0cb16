// Several tactics at once, on two cores, with a result that does not depend on their speed.
#pragma once

#include <cstdint>
#include <optional>

#include "synth/game/game.h"

namespace stator::game {

// A controller that ABC has not seen yet, or nothing if there is none. With `verdict_only` the
// controller is empty. The usual tactic works alone for `head_start`.
inline constexpr std::int64_t usual_head_start = 600'000;
std::optional<Aig> solve_by_portfolio(const Game& game, bool verdict_only,
                                      std::int64_t head_start = usual_head_start);

}  // namespace stator::game
