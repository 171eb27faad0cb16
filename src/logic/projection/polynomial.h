// How a term varies with one variable.
#pragma once

#include <optional>

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

// The coefficients, lowest degree first. None reads the variable, and the last is not 0 unless it
// is the only one.
using Polynomial = Terms;

std::optional<Polynomial> polynomial_in(Term variable, Term term);

// Rising and falling need not be strict. A formula rises from false to true.
enum class Trend { steady, rising, falling, unknown };

// By the signs of weights and ranges alone.
Trend trend_in(Term variable, Term term);

}  // namespace stator::projection
