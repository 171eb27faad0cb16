// Variables that a conjunction defines.
#pragma once

#include <optional>

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

struct Definition {
  Term variable;
  Term value;      // it has a fraction where an integer has a weight: 7y == x gives x/7
  Term condition;  // that the value is of the variable's sort and range

  Term applied_to(Term formula) const;
};

// Prefers variables of weight 1, then those late in `variables`. A fraction is taken only if it
// reads none of the other variables, or with `allows_fractions` if those are integers.
std::optional<Definition> find_definition(const Terms& conjuncts, const Terms& variables,
                                          bool allows_fractions);

// Turns each pair of bounds that leaves one multiple for a sum of integer variables into an
// equation: `0 <= t - 60 * m <= 59` becomes `m == t div 60`.
Terms expose_equations(const Terms& conjuncts, const Terms& variables);

}  // namespace stator::projection
