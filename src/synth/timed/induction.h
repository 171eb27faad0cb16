// Proves claims about the data of an arena by induction over two steps.
#pragma once

#include "synth/arena/arena.h"

namespace stator::timed {

// Whether `claims` hold in every step in which `context` does. The caller knows that `context` and
// `history` hold in each step before the first that breaks a claim. Timers are taken as inputs.
// `functions` replace the arena's own.
bool holds_by_induction(const arena::Arena& arena, const theory::Substitution& functions,
                        theory::Term context, theory::Term history, const theory::Terms& claims);

}  // namespace stator::timed
