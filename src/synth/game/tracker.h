// Latches that track which clauses are due: the subset construction, done symbolically.
#pragma once

#include <vector>

#include "synth/game/clauses.h"
#include "synth/game/registers.h"

namespace stator::game {

// An infinite trace meets a recurrence formula if no violation ever holds, everything unsettled is
// false from some step on, and each goal holds infinitely often. A finite trace meets any formula
// if no violation holds before its last step, and nothing is unmet in that step.
struct Tracker {
  std::vector<bdd> violations;  // over latches and signals
  std::vector<bdd> unsettled;   // over latches; their disjunction is constant from some step on
  std::vector<bdd> goals;       // over latches and signals
  std::vector<bdd> unmet;       // likewise
};

// With `until_done`, for a co-safety formula, something is unsettled until the formula is met.
Tracker track(const std::vector<Clause>& clauses, Formulas& formulas, Registers& registers,
              bool until_done);

}  // namespace stator::game
