// Splits an arena into parts that share no free output and no state that the controller keeps.
#pragma once

#include <vector>

#include "synth/arena/arena.h"

namespace stator::arena {

// Each part has the assumptions that share a variable with it, or with another such assumption.
// If every part is won, the whole is. Every output and every function is in exactly one part.
std::vector<Arena> components_of(const Arena& arena);

}  // namespace stator::arena
