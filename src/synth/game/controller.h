// From a strategy to a small circuit.
#pragma once

#include "synth/game/board.h"

namespace stator::game {

inline constexpr const char* finished_output = "$finished";

// With the ports of `game`, and `finished_output` if it is finite. ABC has not seen it yet.
Aig controller_circuit(const Game& game, const Board& board, const Solution& solution);

}  // namespace stator::game
