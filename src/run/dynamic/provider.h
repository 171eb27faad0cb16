// The dynamic provider of Rodríguez, Gorostiaga and Sánchez: no functions, but a solver that runs
// in each step. It is the baseline that static providers are measured against.
#pragma once

#include <optional>

#include "backend/circuit/design.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::dynamic {

// Solves one choice of a provider, again and again.
class ChoiceSolver {
 public:
  // `ports` are the variables of the ports that carry `unknowns`. The seed is the solver's.
  ChoiceSolver(const circuit::Choice& choice, const theory::Terms& unknowns,
               const theory::Terms& ports, unsigned seed);

  // The terms that the choice reads and that read no unknown.
  const theory::Terms& parameters() const { return parameters_; }

  // The best numbers for the ports, given a value for each parameter; nothing if none fit.
  std::optional<theory::Assignment> solve(const std::vector<Rational>& values);

 private:
  theory::Term with_slots(theory::Term term, theory::Dependence& reads);
  theory::Term on_ports(theory::Term term) const;
  std::optional<theory::Assignment> search(const theory::Substitution& values);
  Rational minimise(theory::Term cost, theory::Assignment& best);

  theory::Terms unknowns_, ports_;
  theory::Terms parameters_, slots_;  // a slot is the variable that stands for a parameter
  theory::Term relation_;             // over slots and unknowns
  std::vector<theory::Goal> goals_;   // likewise
  bool is_linear_ = true;
  theory::Solver solver_;
};

}  // namespace stator::dynamic
