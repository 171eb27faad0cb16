// Settles one obligation. It is first tried with only the assumptions that bear on it, and for
// safety with only their past. A run found so counts once it is made infinite, within all of them.
#pragma once

#include "verify/prove/obligations.h"
#include "verify/prove/search.h"

namespace stator::prove {

// Nothing if it stays undecided.
std::optional<Finding> discharge(const Obligation& obligation, Effort effort);

}  // namespace stator::prove
