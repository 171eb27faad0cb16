// The number theory of constant multiplication and division: which shifts to add, and which
// reciprocal to multiply by (after Granlund and Montgomery, "Division by invariant integers using
// multiplication", but for any range of dividends, and choosing by the cost in adders).
#pragma once

#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::lowering {

// Plus or minus 2^shift.
struct Digit {
  int shift = 0;
  bool negative = false;
};

// A factor as (the sum of `digits`) times the product of (2^shift + 1), or - 1, over `stages`.
struct Recipe {
  std::vector<Digit> stages;
  std::vector<Digit> digits;
  long cost = 0;  // in bits of adders; a subtractor also inverts, so it counts double
};

// For multiplying a word of `width` bits by a positive factor.
Recipe recipe_for(const Integer& factor, int width);

// x div d is (x * factor + offset) >> shift. If `filler` is not 0, the offset needs no adder: it
// results from putting those bits below the first shifted copy of x in the factor's recipe, which
// is that of the first stage, or else of the highest digit.
struct Reciprocal {
  Integer factor, offset, filler;
  int shift = 0;
};

// The cheapest that is exact over the whole range.
Reciprocal reciprocal_of(const Integer& divisor, const circuit::Interval& range);

int trailing_zeros(const Integer& value);  // which is not 0

}  // namespace stator::lowering
