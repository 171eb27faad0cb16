// From the conditions of trackers to an acceptance condition with few colours.
#pragma once

#include "logic/bdd/diagrams.h"
#include "synth/game/solve.h"
#include "synth/game/translate.h"

namespace stator::game {

// Sets the colours and the acceptance of `arena`, with each set passed through `copy`.
void colour(const std::vector<ConditionNode>& nodes, Condition root, const Substitution& copy,
            Arena& arena);

// The last steps of the finite traces that meet `root`.
bdd final_steps(const std::vector<ConditionNode>& nodes, Condition root, const Substitution& copy);

}  // namespace stator::game
