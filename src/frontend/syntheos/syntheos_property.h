// The `property` of a Syntheos file: LTL with that tool's precedence, over atoms in square
// brackets. Syntheos evaluates an atom as Python over Z3 terms. Here it is parsed, with the same
// meaning.
#pragma once

#include "frontend/spec/spec.h"
#include "frontend/spec/tokens.h"

namespace stator::spec {

// `spec` holds the variables.
ExprPtr parse_syntheos_property(const Passage& text, const Spec& spec);

}  // namespace stator::spec
