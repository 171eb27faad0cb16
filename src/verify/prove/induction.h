// A system unrolled over the integers, where the width of a word costs nothing.
#pragma once

#include "logic/theory/solver.h"
#include "verify/prove/system.h"

namespace stator::prove {

// Consecutive steps of a system in one solver, each within the constraint.
class Unrolling {
 public:
  enum class Start { reset, anywhere };
  Unrolling(const System& system, Start start);

  Term now(Term term) { return frame_(term); }  // in the latest step
  void advance();

  theory::Solver& solver() { return solver_; }
  Trace trace();  // after a check has held

 private:
  void enter_step();

  const System& system_;
  theory::Solver solver_;
  Replacer frame_;
  std::vector<Terms> inputs_;
};

// Looks for the target in the first steps, and tries to show that `depth` steps or fewer that miss
// it are never followed by one that meets it (Sheeran, Singh and Stalmarck's k-induction).
std::optional<Finding> by_induction(const System& system, int depth);

}  // namespace stator::prove
