// Skolem functions are computed without trust: the solver checks them against the problem as given.
#include "logic/skolem/cases.h"
#include "logic/skolem/check.h"
#include "logic/skolem/polish.h"
#include "logic/theory/skolem.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

// These take one solution more than the functions, so they are given up where they are hard.
void check_domain_and_goals(const SkolemProblem& problem, const Skolem& result) {
  const Term missed = conjunction({problem.care, problem.relation, negation(result.domain)});
  ensure(!result.is_exact || quickly_satisfiable(missed) != true, "a projection misses a solution");
  ensure(is_beaten(problem, result) != true, "a Skolem function is not optimal");
}

void describe(const SkolemProblem& problem, const Skolem& result) {
  if (verbosity() != Verbosity::verbose) return;
  log_detail("solved " + to_text(problem.relation));
  if (!problem.care.is_true()) log_detail("  where " + to_text(problem.care));
  for (std::size_t i = 0; i < problem.outputs.size(); ++i) {
    log_detail("  " + problem.outputs[i].name() + " = " + to_text(result.functions[i]));
  }
}

}  // namespace
}  // namespace stator::skolem

namespace stator::theory {

Skolem skolemize(const SkolemProblem& problem) {
  Skolem result = skolem::solve_by_cases(problem);
  if (result.fault) return result;
  result.functions = skolem::polish(result.functions);
  skolem::describe(problem, result);
  skolem::check_domain_and_goals(problem, result);
  ensure(!satisfiable(skolem::failure_of(problem, result)), "a Skolem function is wrong");
  return result;
}

}  // namespace stator::theory
