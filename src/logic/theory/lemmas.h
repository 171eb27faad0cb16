// Linear facts about products, which let a linear solver reason about them (Cimatti, Griggio,
// Irfan, Roveri, Sebastiani: incremental linearization).
#pragma once

#include <functional>

#include "logic/theory/term.h"

namespace stator::theory {

// True facts that a model breaks, in which products have values of their own. `value` gives those.
Terms product_lemmas(const Terms& products, const std::function<Rational(Term)>& value);

// True facts that the shape of a formula suggests. `parts` are its subterms.
Terms opening_lemmas(const Terms& products, const Terms& parts);

}  // namespace stator::theory
