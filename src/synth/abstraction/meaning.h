// What the variables of decision diagrams stand for in the theory.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "logic/bdd/diagrams.h"
#include "logic/theory/solver.h"
#include "synth/abstraction/lower.h"
#include "synth/abstraction/structure.h"
#include "synth/game/machine.h"

namespace stator::abstraction {

// `function` with the given variables replaced, all at once.
bdd compose(const bdd& function, const std::map<int, bdd>& replacements);

// `states` as it will be after the step: a set over latches and signals.
bdd after_step(const bdd& states, const game::Latches& latches);

class Meaning {
 public:
  Meaning() = default;
  // The first signals of a game are those of the problem; any others get a Boolean variable each.
  Meaning(const Problem& problem, const std::vector<int>& signal_variables);

  int add(theory::Term formula);  // a new variable
  // Gives each latch a Boolean variable, named `prefix` and a number, and returns them as memory.
  std::vector<Memory> add_latches(const game::Latches& latches, const std::string& prefix);

  int variable(int signal) const { return signal_variables_[signal]; }
  std::vector<int> variables(const std::vector<int>& signals) const;
  const std::vector<int>& signal_variables() const { return signal_variables_; }
  theory::Term formula(int variable) const { return formulas_.at(variable); }

  theory::Term term(const bdd& function) const;
  bdd function(game::Ltl formula) const;  // with no temporal operator
  bdd function(const Cube& cube) const;
  Cube some_cube(const bdd& function) const;  // over signals, and inside the function

  // The values that `variables` have in the solver's model.
  bdd point(const std::vector<int>& variables, theory::Solver& solver) const;

 private:
  std::vector<int> signal_variables_;
  std::map<int, theory::Term> formulas_;
  std::map<int, int> signals_;
};

}  // namespace stator::abstraction
