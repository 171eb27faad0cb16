// The safety game with the timers' true values.
#pragma once

#include "synth/timed/game.h"

namespace stator::timed {

struct SafeRegion {
  bool is_won = false;  // from the initial state; if not, the sets are incomplete
  bdd states, moves;    // those that keep to the states
};

// A step that breaks an assumption counts as a win. So does one that breaks a separation, if the
// outlook is optimistic: no move that truly wins is then left out. Throws OutOfScope if the
// fixpoint does not settle.
SafeRegion solve_exactly(const Game& game, Outlook outlook);

}  // namespace stator::timed
