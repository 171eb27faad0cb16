// Attractors over numbers often grow by one step of a counter at a time. Acceleration guesses the
// limit by dropping the bounds that keep moving, and proves the guess with a ranking function:
// from the guessed set the player can force either the attractor, or the set again with a lower
// rank. See Heim and Dimitrova, Solving Infinite-State Games via Acceleration, POPL 2024.
#pragma once

#include "synth/registers/subgame.h"

namespace stator::registers {

// `now` without the comparisons that `earlier` did not have: a superset.
Region extrapolate(const Region& earlier, const Region& now);

// Rules for further positions from which `player` reaches `now`, or none if no guess holds.
Rules accelerate(Player player, const Subgame& subgame, const Region& earlier, const Region& now,
                 Predecessors& predecessors);

}  // namespace stator::registers
