// Ranges beyond interval arithmetic. In `budget - min(need, budget)` the two parts move together,
// which intervals cannot see and the solver can; each bit that it rules out is saved in every
// comparator, divider and multiplier that reads the word.
#pragma once

#include <optional>
#include <unordered_map>

#include "backend/circuit/circuit.h"
#include "logic/theory/solver.h"

namespace stator::lowering {

// What interval arithmetic gives for a bounded term.
circuit::Interval plain_range(theory::Term term);

// Asks only about small linear terms, and only so often, so that its time is bounded and its
// answers are the same in each run. Where it does not know, it claims nothing.
class RangeProver {
 public:
  // Holds every value of the term, and if it can be shown to, in fewer bits than plain_range().
  circuit::Interval range(theory::Term term);

  bool is_valid(theory::Term formula);
  bool is_at_least(theory::Term term, const Integer& bound);
  bool is_at_most(theory::Term term, const Integer& bound);

 private:
  int size(theory::Term term);

  Integer least_power_above(theory::Term term, const Integer& known);

  std::optional<theory::Solver> solver_;
  int queries_ = 0;
  std::unordered_map<theory::Term, int> sizes_;
  std::unordered_map<theory::Term, bool> answers_;
};

}  // namespace stator::lowering
