// Property-directed reachability on the bits of a system, by ABC. It finds invariants that no
// diagram holds, and decides arithmetic such as a divider array that is beyond the integer solver.
// Signals that are equal by induction over two steps are merged first (van Eijk).
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// Every variable must have bits.
std::optional<Finding> by_pdr(const System& system);

}  // namespace stator::prove
