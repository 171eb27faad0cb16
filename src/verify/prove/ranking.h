// Liveness that rests on a number creeping towards a goal, which bits can only follow step by step.
// On a loop, a bounded number either comes to rest, or both rises and falls. Saying so removes no
// real loop, but it does remove those of an abstraction in which the number falls for ever (Kesten
// and Pnueli, "Verification by augmented finitary abstraction").
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// Ranks by each wide register, and by the distance between two. Gives nothing for a finite
// property.
std::optional<Finding> by_ranking(const System& system);

// The same by their distance from 0, taken together.
std::optional<Finding> by_norms(const System& system);

}  // namespace stator::prove
