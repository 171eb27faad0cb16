// A bound on how long a deadline stays pending, by adding up the timers that it waits for. It
// counts timers that overlap as if one came after the other, but its cost does not grow with their
// number as that of zones does.
#pragma once

#include <optional>

#include "synth/timed/game.h"

namespace stator::timed {

// `steps` holds every step of a strategy that does not read the deadline's expiry. If the deadline
// is always met, gives the states and expiries in which it may come to its last step.
std::optional<bdd> answered_in_time(const Game& game, const bdd& steps, const Clock& deadline);

}  // namespace stator::timed
