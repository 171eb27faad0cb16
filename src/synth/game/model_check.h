// Checks a circuit against a game.
#pragma once

#include "synth/game/game.h"

namespace stator::game {

// Whether `circuit`, whose ports are named after the signals, wins `game` against every
// environment. Starts a BddSession of its own.
bool controls(const Aig& circuit, const Game& game);

}  // namespace stator::game
