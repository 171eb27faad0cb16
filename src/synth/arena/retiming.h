// An output that `X` defines is a function of what the last step left behind. Computing it in that
// step takes one register for the output, in place of one for each of its operands.
#pragma once

#include "synth/arena/arena.h"

namespace stator::arena {

// Moves the wide outputs that read only registers into registers, if that takes fewer bits.
void retime(Arena& arena, Names& names);

}  // namespace stator::arena
