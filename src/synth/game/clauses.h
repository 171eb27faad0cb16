// The universal automaton of a formula. A state is a clause: a disjunction of formulas that is due
// from the current step on. A trace must meet every clause that it activates.
#pragma once

#include <optional>
#include <vector>

#include "synth/game/formula.h"

namespace stator::game {

struct Clause {
  // A timer stands for a whole chain of clauses that differ only in their bound.
  enum class Timer {
    none,
    delay,     // X[n] f: `edges` and `violation` are those of f, once the time is up
    window,    // G[0..n] f: they are those of f, in each step
    deadline,  // F[0..n] of a leaf: there are none
  };
  struct Edge {
    std::size_t target = 0;
    bdd guard;
  };

  Formula formula = nullptr;
  bool initial = false;
  Timer timer = Timer::none;
  bdd violation;            // the steps that falsify it outright
  std::vector<Edge> edges;  // the clauses that a step leaves to the next
};

class ClauseFinder {
 public:
  explicit ClauseFinder(Formulas& formulas) : formulas_(formulas) {}

  // The clauses that the conjunction of `conjuncts` can activate, unless there are too many.
  std::optional<std::vector<Clause>> explore(const std::vector<Formula>& conjuncts,
                                             std::size_t most_clauses);

 private:
  struct Step {
    bdd violation;
    FormulaMap<bdd> due;  // each clause with its guard, which is arbitrary under `violation`
  };

  const Step& step_of(Formula formula);
  Step expand(Formula formula);
  Step postpone(Formula formula);
  Step either(const Step& a, const Step& b);
  static Step both(Step a, const Step& b);
  static void drop_subsumed(Step& step);

  Formulas& formulas_;
  FormulaMap<Step> steps_;
  std::size_t most_clauses_ = 0;
};

}  // namespace stator::game
