// Games as deterministic automata, and their strategies. All of it needs a BddSession.
#pragma once

#include <vector>

#include "synth/game/game.h"
#include "synth/game/machine.h"

namespace stator::game {

// A positive Boolean combination of conditions on colours.
struct Acceptance {
  enum class Kind { all, any, infinitely_often, finitely_often } kind = Kind::all;
  int colour = 0;
  std::vector<Acceptance> parts;
};

// A deterministic, complete automaton for the formula of a game, whatever its rules. Under finite
// semantics it accepts the infinite traces that have a satisfying prefix.
struct Arena {
  std::vector<int> signal_variables;
  Latches latches;
  std::vector<bdd> colours;  // over latches and signals
  Acceptance acceptance;
  bdd safe = bddtrue;       // over latches and signals: a step outside it is rejected outright
  bdd finished = bddfalse;  // likewise: the finite trace that ends with this step is a model
};
Arena build_arena(const Game& game);

struct Solution {
  bool realizable = false;
  std::vector<int> signal_variables;
  Latches latches;  // the automaton's, and the winner's memory

  // Over latches and signals. Every play that keeps to these moves is the winner's, and in each
  // state so reached the winner has a legal one.
  //
  // The controller's moves are all those that serve its current aim, legal or not, so they read no
  // signal that only the rules mention. If assumptions and guarantees are all safety formulas,
  // they are, until a guarantee breaks, every move that leaves the game winnable.
  // The environment's moves are legal, and read no output unless the game is a Moore game.
  bdd moves;
  // Over latches: holds the initial state, is closed under the legal `moves`, and gives the winner
  // a legal move in each state.
  bdd winning;
  bdd finished = bddfalse;
};

// With `counter_strategy` false, an unrealizable game gives its verdict alone.
Solution solve(const Game& game, bool counter_strategy = false);

}  // namespace stator::game
