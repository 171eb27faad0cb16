// Optimality over the reals, by the conditions of Karush, Kuhn and Tucker.
#pragma once

#include "logic/theory/skolem.h"

namespace stator::skolem {

using namespace theory;

// That no solution of `relation` has a lower cost, as a formula with no product of an output. Null
// unless the outputs are real, the cost is a sum of squares, and the solutions are a polyhedron.
Term no_descent(Term cost, Term relation, const Terms& outputs, Term care);

}  // namespace stator::skolem
