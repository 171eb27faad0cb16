// A controller from another Boolean engine, as in the paper. The built-in engine has found the
// choices that suffice; the other one solves the game in which exactly those are on offer.
#pragma once

#include <vector>

#include "synth/abstraction/abstraction.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

// Holds no decision diagram, so it outlives the abstraction's BddSession.
class ChoiceGame {
 public:
  explicit ChoiceGame(abstraction::Abstraction& abstraction);

  Contribution solve(game::Engine engine) const;

 private:
  game::Ltl signal_for(theory::Term condition);
  void offer(abstraction::Abstraction& abstraction, std::size_t group);

  game::Game game_;
  theory::Terms formulas_;  // by signal
  theory::Substitution wires_;
  Contribution providers_;
};

}  // namespace stator::provider
