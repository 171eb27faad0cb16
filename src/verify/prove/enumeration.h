// Tries every value of every variable, some hundreds at a time. Multipliers and divider arrays
// defeat both solvers and diagrams, but a few billion cases take only seconds.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// Proves that no state at all, reachable or not, meets the target. If one does, that is a run only
// where there are no registers. Every variable must have bits.
std::optional<Finding> by_enumeration(const System& system);

}  // namespace stator::prove
