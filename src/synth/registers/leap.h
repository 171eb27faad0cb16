// Many rounds of a fixpoint at once. Where the constants of a cube move by the same amount in each
// round, the cube after k more rounds can be written down. One round with k as a free variable then
// proves, by induction, all those for which it yields the next cube. Unlike a ranking function,
// this needs no single measure, and the round may itself hold fixpoints, as under a fairness
// assumption.
#pragma once

#include "synth/registers/subgame.h"

namespace stator::registers {

// Adds to a share what one player wins if they win its region. It must treat variables other than
// those of the game as constants.
using Round = std::function<void(Share&)>;

// Extends `share`, which `round` made from `earlier`. Returns whether it did. `level` is a natural
// number that no region reads.
bool leap(const Subgame& subgame, const Region& earlier, Share& share, const Round& round,
          theory::Term level, Predecessors& predecessors);

}  // namespace stator::registers
