// From a run that breaks an obligation to what the user sees of it.
#pragma once

#include "verify/prove/obligations.h"
#include "verify/prove/prove.h"

namespace stator::prove {

Counterexample make_counterexample(const Obligation& obligation, const Trace& trace);

}  // namespace stator::prove
