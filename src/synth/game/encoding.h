// Other state encodings for machines with few states.
#pragma once

#include <optional>

#include "synth/game/machine.h"

namespace stator::game {

// A machine that acts like `machine` wherever its care set holds, with states merged and then
// numbered in binary. Nothing if there are too many states. `machine` has no wires.
std::optional<Machine> renumbered(const Machine& machine);

}  // namespace stator::game
