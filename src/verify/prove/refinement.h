// Model checking with decision diagrams for the control and the solver for the arithmetic. A step
// of a path that the diagrams find may rest on atoms that cannot hold together. The solver's core
// then rules that combination out, and the search starts again.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// The Booleans, and the registers such as counters whose values come from no other number.
Terms control_variables(const System& system, int most_bits = 64);

// Only the `tracked` variables become bits. Gives nothing if it finds a path whose steps are each
// possible, but not one after another; that takes a register that is not tracked.
std::optional<Finding> by_diagrams(const System& system, const Terms& tracked);

}  // namespace stator::prove
