// Predicate abstraction (Graf and Saïdi). An atom is free in each step, so an abstraction forgets
// that data which stays the same compares the same. A Boolean register for the comparison remembers
// it.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// The same runs, with a register for some comparisons of the `data` registers: those of the system,
// in which an input stands for the register that keeps it.
System with_predicates(const System& system, const Terms& data);

}  // namespace stator::prove
