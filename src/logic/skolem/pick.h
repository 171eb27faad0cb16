// The Skolem function of one output.
#pragma once

#include "logic/theory/term.h"

namespace stator::skolem {

using namespace theory;

// A small term over the other variables that meets `relation` wherever `care` holds and some value
// of `output` does.
Term pick(Term output, Term relation, Term care);

}  // namespace stator::skolem
