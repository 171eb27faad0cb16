// The final order of an automaton's variables. Latches are made before it is known where they
// belong, so the automaton is built over draft variables and then copied.
#pragma once

#include <vector>

#include "logic/bdd/diagrams.h"
#include "synth/game/registers.h"

namespace stator::game {

// Groups of draft variables, first to last; a group is to stay together. `skeleton` has the
// signals, and the registers that were given a place among them, in groups already.
std::vector<std::vector<int>> lay_out(const std::vector<std::vector<int>>& skeleton,
                                      const Registers& registers, const std::vector<int>& needed);

// The next value of a register, after `copy`.
bdd next_value(const Register& latch, const Substitution& copy);

}  // namespace stator::game
