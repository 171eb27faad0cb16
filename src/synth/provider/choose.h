// The paper's static controller: the Boolean controller picks a choice for each group, and the
// provider computes that choice's Skolem function. Nothing flows back from the provider.
#pragma once

#include "synth/abstraction/abstraction.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

// For a solved, realizable abstraction.
Contribution choose(abstraction::Abstraction& abstraction);

}  // namespace stator::provider
