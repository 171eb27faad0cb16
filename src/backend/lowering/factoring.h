// One operation in place of one for each arm of a choice: c ? min(x, 100) : min(x, 200) is
// min(x, c ? 100 : 200). The cases of a Skolem function often differ only in such a constant.
#pragma once

#include "backend/lowering/readers.h"

namespace stator::lowering {

// An equal term for an `ite` of words, whose arms have been factored already.
theory::Term factor_choice(theory::Term choice, Readers& readers);

}  // namespace stator::lowering
