// Problems that a condition on the inputs splits into simpler ones.
#pragma once

#include "logic/theory/skolem.h"

namespace stator::skolem {

// Solves `b > 0 -> q * b + r == a` once where the guard holds, where the equation defines an
// output, and once where it does not. The same goes for the condition of a goal.
theory::Skolem solve_by_cases(const theory::SkolemProblem& problem);

}  // namespace stator::skolem
