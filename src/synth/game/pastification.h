// Trades looking ahead for looking back: a bounded formula is judged a few steps late, from latches
// that remember the steps between. Disjunctions then cost nothing, where they would multiply
// clauses.
#pragma once

#include <vector>

#include "synth/game/clauses.h"
#include "synth/game/registers.h"
#include "synth/game/tactic.h"

namespace stator::game {

// Equivalent formulas. With `prompt`, a violation still shows in the step that commits it.
std::vector<Formula> with_hindsight(const std::vector<Formula>& roots, Formulas& formulas,
                                    Registers& registers, StepMemory memory, bool prompt);

}  // namespace stator::game
