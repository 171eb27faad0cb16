// Zielonka's recursive algorithm (Theoretical Computer Science 200, 1998) over sets of positions,
// one strongly connected component at a time.
//
// Over numbers a fixpoint need not converge, so each run has a patience and a claimant. Past that
// many rounds the claimant's sets stop growing and the other player's are widened. What the
// claimant is found to win is then truly theirs; the rest may be too.
#pragma once

#include <deque>

#include "synth/registers/subgame.h"

namespace stator::registers {

struct Claim {
  Region region;  // that the claimant wins
  Rules rules;
  std::deque<ColourTree> trees;  // that the rules refer to
  bool is_exact = true;          // the other player wins all the rest
};

Claim solve_for(Player claimant, int patience, Predecessors& predecessors);

}  // namespace stator::registers
