// Adaptive controllers. The Boolean controller selects the whole set of moves that is allowed, the
// provider takes the best one in it, and the atoms of that move flow back into the state. States
// are many but their sets are few, so each set is solved once.
#pragma once

#include "synth/abstraction/policy.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

// Objectives and constraints are those of the problem's part.
Contribution steer(const abstraction::Problem& problem, abstraction::Lowering& lowering,
                   abstraction::Policy policy);

}  // namespace stator::provider
