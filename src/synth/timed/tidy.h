// Skolem functions come with tests that change nothing, each of which would be a comparator.
#pragma once

#include "logic/theory/term.h"

namespace stator::timed {

// An equal term without those that the solver quickly shows to be idle, and with the limits that
// take longest to compute applied last.
theory::Term tidied(theory::Term function);

}  // namespace stator::timed
