// Comparisons that multiply an integer variable, solved for that variable.
#pragma once

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

// An equivalent formula in which no product reads `variable`; null if none is found.
Term linearize(Term formula, Term variable);

}  // namespace stator::projection
