// A formula as a disjunction of few, large cubes.
#pragma once

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

// Equal to `formula` wherever `care` holds; null if it would be much larger than `area`.
Term cover(Term formula, Term care, int area);

}  // namespace stator::projection
