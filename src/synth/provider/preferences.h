// The objectives and constraints of one part, and the errors that they can give.
#pragma once

#include <vector>

#include "logic/theory/skolem.h"
#include "synth/abstraction/problem.h"

namespace stator::provider {

class Preferences {
 public:
  Preferences(const abstraction::Part& part, abstraction::Lowering& lowering);

  const std::vector<theory::Goal>& goals() const { return goals_; }
  theory::Term constraint() const { return conjunction(constraints_); }
  theory::Terms variables() const;  // that they read in this step

  // No move in `allowed` meets the constraints at `values`, which arise in `step`, counted from 0.
  Error unmet(theory::Term allowed, const theory::Assignment& values, int step) const;
  Error no_optimum(const theory::GoalFault& fault) const;

 private:
  std::string where(const theory::Assignment& values) const;

  const abstraction::Part& part_;
  const abstraction::Lowering& lowering_;
  std::vector<theory::Goal> goals_;
  theory::Terms constraints_;
};

}  // namespace stator::provider
