// The winner's strategy, with the meaning of its signals in the theory.
#pragma once

#include <vector>

#include "synth/abstraction/meaning.h"

namespace stator::abstraction {

// The controller wins every play that keeps to `moves`.
struct Policy {
  Meaning meaning;
  game::Latches latches;
  bdd moves;
  bdd steps;  // over latches and inputs: all that such plays meet, and `moves` answers each
  bdd finished;
  std::vector<int> inputs;           // the variables of Boolean inputs and of predicates
  std::vector<int> atoms;            // those that depend on what a provider chooses
  std::vector<int> boolean_outputs;  // the rest
};

// The environment wins by picking inputs that satisfy both formulas, until the controller has lost
// and `moves` has no solution. It holds no decision diagram.
struct Adversary {
  std::vector<Memory> state;
  theory::Term legal = theory::truth(true);
  theory::Term moves;
};

}  // namespace stator::abstraction
