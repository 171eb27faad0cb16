// What can be wrong with Skolem functions, as questions for the solver.
#pragma once

#include <optional>

#include "logic/theory/skolem.h"

namespace stator::skolem {

using namespace theory;

// The inputs of the domain at which the functions leave the relation or a range.
Term failure_of(const SkolemProblem& problem, const Skolem& result);

// Whether some solution does better on a goal, and as well on those before it. Nothing if a light
// solver cannot tell.
std::optional<bool> is_beaten(const SkolemProblem& problem, const Skolem& result);

}  // namespace stator::skolem
