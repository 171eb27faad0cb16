// Solves the parts of a specification, and draws the verdict on the whole from theirs.
#pragma once

#include <vector>

#include "synth/driver/plan.h"
#include "synth/driver/route.h"

namespace stator::synthesis {

struct Decision {
  bool realizable = false;
  std::vector<provider::Contribution> contributions;
  std::vector<abstraction::Adversary> adversaries;  // over disjoint inputs
};

Decision decide(abstraction::Lowering& lowering, const abstraction::Clauses& clauses, Wanted wanted,
                game::Engine engine);

}  // namespace stator::synthesis
