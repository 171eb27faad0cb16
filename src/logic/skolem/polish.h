// Identities that turn a finished function into the form that an engineer would write.
#pragma once

#include "logic/theory/term.h"

namespace stator::skolem {

// Equal terms: `t - 60 * (t div 60)` becomes `t mod 60`, `a - min(a, b)` becomes `max(a - b, 0)`,
// and `a <= b ? a : b` becomes `min(a, b)`.
theory::Terms polish(const theory::Terms& functions);

}  // namespace stator::skolem
