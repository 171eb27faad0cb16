// Satisfiability of quantifier-free terms. Each variable stays within its range. Effort is bounded
// by work done, never by the clock, and an undecided query throws Status::unknown.
#pragma once

#include <memory>
#include <optional>

#include "logic/theory/term.h"

namespace stator::theory {

// Incremental, and cheap to make: all solvers share one context.
class Solver {
 public:
  // A light solver gives up early: it suits questions whose answers only improve a result.
  enum class Effort { full, light };

  explicit Solver(Effort effort);
  Solver() : Solver(Effort::full) {}
  ~Solver();

  void set_seed(unsigned seed);  // of its arbitrary decisions; before anything else

  void add(Term formula);
  void push();
  void pop();
  bool check(const Terms& assumptions = {});  // any formulas

  Rational value(Term term);                 // after check() held; any term, over any variables
  Assignment model(const Terms& variables);  // likewise
  Terms core();                              // after check() failed: assumptions that suffice

 private:
  struct State;
  std::unique_ptr<State> state_;
};

bool satisfiable(Term formula);
bool valid(Term formula);
std::optional<Assignment> find_model(Term formula);

// The answer of a light solver, or nothing if it gives up.
std::optional<bool> quickly_satisfiable(Term formula);

}  // namespace stator::theory
