// Conjunctions of linear constraints over integer and real variables.
#pragma once

#include <optional>

#include "logic/theory/term.h"

namespace stator::theory {

// A solution of `cube`, which holds inequalities that are linear in its variables.
std::optional<Assignment> mixed_point(const Terms& cube);

}  // namespace stator::theory
