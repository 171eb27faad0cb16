// Outputs that the guarantees determine are no moves of the game, but wires of the arena.
#pragma once

#include "synth/arena/arena.h"

namespace stator::arena {

// Gives a function to each output that equations fix in every case. No safe move is lost. A control
// output whose cases read a timer is left to the game, which knows
// the states that cannot occur.
void define_outputs(Arena& arena);

// Gives one to each wide output that equations fix in some cases only, and that no objective reads:
// otherwise it keeps its value, or copies what it copies anyway. That is a guess, which may lose a
// game that can be won. Says whether there was such an output.
bool complete_definitions(Arena& arena);

}  // namespace stator::arena
