// Solving a board, in more ways than solve.h offers.
#pragma once

#include "logic/bdd/diagrams.h"
#include "synth/game/board.h"

namespace stator::game {

bool controller_wins(const Board& board, Sifter& sifter);

// With `fair`, the controller breaks neither a safety assumption nor a safety guarantee by its own
// choice, wherever it can win without.
Solution controller_strategy(const Board& board, Sifter& sifter, bool fair);

// Of a game that the controller loses.
Solution environment_strategy(const Board& board, Sifter& sifter);

}  // namespace stator::game
