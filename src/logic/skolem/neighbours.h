// Optimality as the absence of a better neighbour.
#pragma once

#include "logic/theory/skolem.h"

namespace stator::skolem {

using namespace theory;

// Whether the outputs are integers, and the cost is a sum of convex costs of single ones.
bool is_separable_and_convex(Term cost, const Terms& outputs);

// That no solution of `relation` has a lower cost, as a formula with no product of an output. Null
// for other costs than those, and for a relation in which neighbours lie far apart.
Term no_better_neighbour(Term cost, Term relation, const Terms& outputs, Term care);

}  // namespace stator::skolem
