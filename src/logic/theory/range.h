// Interval arithmetic.
#pragma once

#include "logic/theory/term.h"

namespace stator::theory {

// The range of a term that is no variable, from the ranges of its arguments.
Range derive_range(Term term);

// total += factor * part
void add_scaled(Range& total, const Rational& factor, const Range& part);

inline bool is_bounded(const Range& range) { return range.lo && range.hi; }
inline bool is_nonnegative(const Range& range) { return range.lo && *range.lo >= 0; }
inline bool is_nonpositive(const Range& range) { return range.hi && *range.hi <= 0; }

Rational nearest_to_zero(const Range& range);

}  // namespace stator::theory
