// Narrows the moves of the control outputs to one.
#pragma once

#include "synth/timed/atoms.h"
#include "synth/timed/game.h"

namespace stator::timed {

// The moves that are best for `costs`, most important first, which read no free wide output.
// Comparing them may add atoms, and the game's `possible` learns of those.
bdd cheapest(bdd moves, const Terms& costs, Game& game, AtomRelation& atoms);

// The controller does not act without cause. Each of `outputs` in turn is false if it may be. A
// number or a member stays as it was, if the specification remembers that, or else is nearest to 0.
bdd calmest(bdd moves, const Terms& outputs, Encoding& encoding);

}  // namespace stator::timed
