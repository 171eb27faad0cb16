// Parts of a specification as text.
#pragma once

#include <string>

#include "frontend/spec/spec.h"

namespace stator::spec {

// One line in the syntax of .ltlt, with a `define` by its name.
std::string to_text(const Expr& expr, const Spec& spec);

// Booleans as 0 and 1, enums by name, numbers as exact decimals or else p/q.
std::string value_text(const Rational& value, const Type& type);

}  // namespace stator::spec
