// Quantifier elimination and simplification. What cannot be done exactly throws Status::unknown.
#pragma once

#include "logic/theory/term.h"

namespace stator::theory {

// A quantifier-free formula that equals `exists variables: formula` wherever `care` holds.
// `care` does not mention `variables`.
Term project(Term formula, const Terms& variables, Term care = truth(true));

Term eliminate_quantifiers(Term formula);

// A term, as small as can be found, that equals `term` wherever `care` holds.
Term simplify(Term term, Term care = truth(true));

}  // namespace stator::theory
