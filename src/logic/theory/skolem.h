// Skolem functions: outputs as terms over the inputs. Every result is rechecked by the solver.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "logic/theory/term.h"

namespace stator::theory {

// A cost to minimise. Where `when`, which reads no output, is false, the goal is skipped.
struct Goal {
  Term cost;
  Term when = truth(true);
  Rational tolerance;  // later goals choose among the outputs this near to the infimum
};

struct SkolemProblem {
  Term relation;  // quantifier-free; every variable that is not an output is an input
  Terms outputs;
  Term care = truth(true);  // over inputs; elsewhere the result may be anything
  std::vector<Goal> goals;  // most important first; remaining ties go to the cheapest circuit
  // Solutions of the relation, whose inputs `domain` must cover even where it is not exact.
  std::vector<Assignment> seeds;
};

// An input at which a goal has no best value.
struct GoalFault {
  enum class Kind { unbounded, not_attained } kind = Kind::unbounded;
  std::size_t goal = 0;
  Assignment inputs;
};

struct Skolem {
  Terms functions;  // one for each output; they meet the relation where `care` and `domain` hold
  Term domain;      // within `care`, the inputs that have a solution
  bool is_exact = true;            // false: there may be more, which takes unbounded products
  std::optional<GoalFault> fault;  // if set, nothing else is
};

Skolem skolemize(const SkolemProblem& problem);

}  // namespace stator::theory
