// The procedures for a query that the incremental solver leaves open, in the order they are tried.
#include <algorithm>

#include "logic/theory/walk.h"
#include "logic/theory/z3.h"

namespace stator::theory {
namespace {

constexpr unsigned polynomial_effort = 2'000'000;
constexpr unsigned trial_effort = 8'000'000;
constexpr unsigned last_effort = 200'000'000;

}  // namespace

Decision decide_slowly(Term formula, bool is_light) {
  if (is_light) return decide_by_polyhedra(formula, 8, linear_effort);
  Decision decision = decide_by_trial(formula, trial_effort);
  if (decision.satisfiable) return decision;
  const Terms parts = subterms_of(formula);
  if (std::any_of(parts.begin(), parts.end(), is_nonlinear)) {
    decision = decide_by_bits(formula, 0);
    return decision.satisfiable ? decision : decide_by_polynomials(formula, polynomial_effort);
  }
  // Each procedure has formulas on which it is far quicker than the other, so they take turns.
  int cubes = 16;
  for (unsigned limit = 2 * linear_effort; limit <= last_effort; limit *= 10, cubes *= 10) {
    decision = decide_by_polyhedra(formula, cubes, limit);
    if (!decision.satisfiable) decision = decide_by_polynomials(formula, limit);
    if (decision.satisfiable) return decision;
  }
  return decide_by_bits(formula, 0);
}

}  // namespace stator::theory
