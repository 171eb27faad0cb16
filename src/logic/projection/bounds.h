// A formula as bounds on one variable, each of which applies under a guard. Where this succeeds the
// solutions are an interval, however many cases the guards have between them.
#pragma once

#include <optional>
#include <vector>

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

struct Bound {
  Term guard;
  Term value;              // of an integer variable too, it may have a fraction
  bool is_strict = false;  // of an integer variable, only if the value reads a real
};

// No guard, value or condition reads the variable. The ends of its range are among the bounds.
struct Bounds {
  Term variable;
  std::vector<Bound> lower, upper;
  Terms conditions;

  // The value of the variable that is nearest to the bound; null if a real has none.
  Term nearest_above(const Bound& bound) const;
  Term nearest_below(const Bound& bound) const;

  Term forced_value() const;  // if an unguarded lower and upper bound coincide; else null

  // `exists variable: formula` as a conjunction, by the method of Fourier and Motzkin.
  Terms shadow() const;
};

std::optional<Bounds> bounds_on(Term variable, Term formula);

struct Guarded {
  Term guard, formula;
};

// A formula as a conjunction of `guard -> formula`, in which no guard reads `variables`.
std::vector<Guarded> guarded_conjuncts(Term formula, const Terms& variables);

}  // namespace stator::projection
