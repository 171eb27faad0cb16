// Terms that may serve as the value of an output.
#pragma once

#include "logic/projection/bounds.h"
#include "logic/theory/walk.h"

namespace stator::skolem {

using namespace theory;
using projection::Bounds;

// The bounds themselves, and cheaper terms near them.
Terms candidates_from(const Bounds& bounds);

// For a relation that is no interval: the ends of the interval around it, and small constants.
Terms candidates_despite_gaps(Term output, Term relation);

// From the cube of `relation` around `point`. One of them meets the relation at those inputs.
Terms candidates_at(Term output, Term relation, Evaluator& point);

}  // namespace stator::skolem
