// Model checking on an abstraction. Each time the diagrams find a path with a step that the solver
// rules out, the search starts again without it.
#pragma once

#include "verify/prove/abstraction.h"

namespace stator::prove {

// Only the `tracked` variables become bits. Gives nothing if it finds a path whose steps are each
// possible, but not one after another; that takes a register that is not tracked.
std::optional<Finding> by_diagrams(const System& system, const Terms& tracked);

}  // namespace stator::prove
