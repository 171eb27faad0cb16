// From a specification to its arena.
#pragma once

#include "synth/abstraction/lower.h"
#include "synth/arena/arena.h"

namespace stator::arena {

// For bounded types and infinite traces. Throws OutOfScope for other specifications, and for a
// formula that no deterministic monitor of registers and timers is built for.
// Delays of up to `longest_shift` steps are shift registers.
Arena translate(abstraction::Lowering& lowering, std::int64_t longest_shift, Names& names);

}  // namespace stator::arena
