#include "logic/skolem/check.h"

#include "logic/theory/cube.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

Substitution by_output(const SkolemProblem& problem, const Terms& functions) {
  Substitution result;
  for (std::size_t i = 0; i < functions.size(); ++i) result[problem.outputs[i]] = functions[i];
  return result;
}

}  // namespace

Term failure_of(const SkolemProblem& problem, const Skolem& result) {
  const Substitution functions = by_output(problem, result.functions);
  Terms demands{substitute(problem.relation, functions)};
  for (const auto& [output, function] : functions) {
    ensure(output.sort() == function.sort() || output.sort() == Sort::real,
           "a Skolem function is of the wrong sort");
    demands.push_back(in_range(output, function));
  }
  return conjunction({problem.care, result.domain, negation(conjunction(demands))});
}

std::optional<bool> is_beaten(const SkolemProblem& problem, const Skolem& result) {
  const Substitution functions = by_output(problem, result.functions);
  Term rival = conjunction({problem.care, problem.relation, result.domain});
  for (const Goal& goal : problem.goals) {
    const Term achieved = substitute(goal.cost, functions);
    const Term beats = less(goal.cost + number(goal.tolerance), achieved);
    const std::optional<bool> answer = quickly_satisfiable(conjunction({rival, goal.when, beats}));
    if (answer != false) return answer;
    rival = conjunction({rival, implies(goal.when, less_equal(goal.cost, achieved))});
  }
  return false;
}

}  // namespace stator::skolem
