// Terms in the syntax of SMT-LIB 2, strictly sorted, so that any solver reads them.
#pragma once

#include <string>

#include "logic/theory/term.h"

namespace stator::smtlib {

// A `define-fun` with the name and sort of the variable `result`. Shared subterms are written once.
std::string definition_text(theory::Term result, const theory::Terms& parameters,
                            theory::Term body);

}  // namespace stator::smtlib
