// A deadline that comes round for ever, such as a refresh, should not be served as soon as it can.
#pragma once

#include "synth/arena/arena.h"

namespace stator::arena {

// Splits the deadline whose flag is `running` into a plain timer, and then a deadline of `margin`
// steps. The arena means what it did, but an eager strategy now waits for the first timer.
void add_patience(Arena& arena, Term running, std::int64_t margin, Names& names);

}  // namespace stator::arena
