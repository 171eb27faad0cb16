// The safety game with the timers' true values.
#pragma once

#include "synth/timed/game.h"

namespace stator::timed {

struct SafeRegion {
  bool is_won = false;  // from the initial state; if not, the sets are incomplete
  bdd states, moves;    // those that keep to the states
};

// Optimistic, and a step that breaks a separation or an assumption counts as a win. So no move that
// truly wins is left out. Throws OutOfScope if the fixpoint does not settle.
SafeRegion solve_exactly(const Game& game);

}  // namespace stator::timed
