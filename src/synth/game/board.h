// An arena with all else that a solver needs to know of the game.
#pragma once

#include <vector>

#include "synth/game/registers.h"
#include "synth/game/solve.h"
#include "synth/game/tactic.h"

namespace stator::game {

struct Board {
  Arena arena;
  bool finite = false;
  bool moore = false;
  bool is_safety = false;  // the assumptions and the guarantees are all safety formulas

  std::vector<int> inputs, outputs;
  bdd legal_inputs, legal_moves;

  bdd states = bddtrue;  // over latches: holds the initial state, and no step leaves it
  bdd won;               // over latches: every continuation is accepted
  bdd flagged;           // over latches: some safety formula is violated, for good

  // Over latches and signals: that a safety assumption, or guarantee, is broken by now.
  bdd assumption_broken, guarantee_broken;

  std::vector<Counter> long_counters;

  std::vector<int> spare_variables;       // on top of the order, for the memory of a strategy
  std::vector<std::vector<int>> movable;  // the groups of variables that may be reordered
};

Board build_board(const Game& game, const Tactic& tactic = {});

}  // namespace stator::game
