// Quantifier elimination without the final simplification, and what Skolem functions share with it.
#pragma once

#include "logic/theory/solver.h"
#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

// As project(), but the result is only as tidy as it comes out.
Term eliminate(Term formula, const Terms& variables, Term care);

// Names each floor of a term over `reals` by a new integer variable, which is added to `named`.
Term name_floors(Term formula, const Terms& reals, Terms& named);

// Of those among `variables` that a product in the terms reads, the one with the fewest values.
Term narrowest_factor(const Terms& terms, const Terms& variables);

// A value of `variable` in some model of the solver, which has one. The ends of its range and small
// numbers come first, since they tend to serve many other models.
Rational plainest_value(Solver& solver, Term variable);

}  // namespace stator::projection
