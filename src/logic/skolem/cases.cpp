#include "logic/skolem/cases.h"

#include <algorithm>

#include "logic/projection/bounds.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/check.h"
#include "logic/skolem/cubes.h"
#include "logic/skolem/goals.h"
#include "logic/skolem/greedy.h"
#include "logic/skolem/sequence.h"
#include "logic/skolem/tournament.h"
#include "logic/theory/allowance.h"
#include "logic/theory/linear.h"
#include "logic/theory/projection.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::skolem {
namespace {

constexpr int most_splits = 12;
constexpr std::uint64_t sequence_allowance = 3000;

// It ties several outputs together, and not just by adding them up.
bool is_knotted(Term formula, const Terms& outputs) {
  if (formula.op() != Op::equal) return false;
  if (projection::occurring(outputs, formula).size() < 2) return false;
  Dependence reads(outputs);
  const Linear form(formula.args()[0]);
  return std::any_of(form.parts.begin(), form.parts.end(), [&](const auto& entry) {
    const auto& [part, weight] = entry;
    return reads(part) &&
           (is_nonlinear(part) || (part.sort() == Sort::integer && ::abs(weight) != 1));
  });
}

// The guard of a knotted equation, or of a goal over several outputs; null if there is none.
Term guard_to_split(const SkolemProblem& problem, const std::vector<projection::Guarded>& parts) {
  for (const auto& [guard, formula] : parts) {
    if (!guard.is_true() && is_knotted(formula, problem.outputs)) return guard;
  }
  for (const Goal& goal : problem.goals) {
    const bool is_joint = projection::occurring(problem.outputs, goal.cost).size() > 1;
    if (is_joint && !goal.when.is_constant()) return goal.when;
  }
  return {};
}

SkolemProblem restricted(SkolemProblem problem, const std::vector<projection::Guarded>& parts,
                         Term condition) {
  problem.care = conjunction({problem.care, condition});
  Terms kept;
  for (const auto& [guard, formula] : parts) {
    if (guard == condition) {
      kept.push_back(formula);
    } else if (guard != negation(condition)) {
      kept.push_back(implies(guard, formula));
    }
  }
  problem.relation = conjunction(kept);
  for (Goal& goal : problem.goals) {
    if (goal.when == condition) goal.when = truth(true);
    if (goal.when == negation(condition)) goal.when = truth(false);
    if (quickly_satisfiable(conjunction({problem.care, goal.when})) == false)
      goal.when = truth(false);
  }
  return problem;
}

// An output keeps the function of the guarded case alone wherever that is right in the other too.
Skolem join_cases(Term guard, Skolem inside, Skolem outside, const SkolemProblem& other) {
  const auto serves = [&](const Terms& functions) {
    const Term failure = failure_of(other, {functions, outside.domain});
    return other.goals.empty() && quickly_satisfiable(failure) == false;
  };
  if (serves(inside.functions)) outside.functions = inside.functions;
  for (std::size_t i = 0; i < inside.functions.size(); ++i) {
    Terms trial = outside.functions;
    trial[i] = inside.functions[i];
    if (trial != outside.functions && serves(trial)) outside.functions = trial;
    inside.functions[i] = ite(guard, inside.functions[i], outside.functions[i]);
  }
  inside.domain = ite(guard, inside.domain, outside.domain);
  inside.is_exact = inside.is_exact && outside.is_exact;
  return inside;
}

Skolem solve_whole(SkolemProblem problem) {
  problem.goals = plainer_goals(problem.goals, problem.outputs);
  if (std::optional<Skolem> result = solve_greedily(problem)) return *result;
  if (std::optional<Skolem> result = solve_by_tournament(problem, solve_whole)) return *result;
  if (!problem.goals.empty() || !is_tangled(problem)) return solve_in_sequence(problem);
  Skolem result;
  const bool is_solved =
      within_allowance(sequence_allowance, [&] { result = solve_in_sequence(problem); });
  return is_solved ? result : solve_by_cubes(problem);
}

Skolem solve_cases(const SkolemProblem& problem, int& splits) {
  const std::vector<projection::Guarded> parts =
      projection::guarded_conjuncts(problem.relation, problem.outputs);
  const Term guard = guard_to_split(problem, parts);
  if (!guard || splits >= most_splits) return solve_whole(problem);
  const SkolemProblem within = restricted(problem, parts, guard);
  const SkolemProblem without = restricted(problem, parts, negation(guard));
  if (quickly_satisfiable(within.care) == false) return solve_cases(without, splits);
  if (quickly_satisfiable(without.care) == false) return solve_cases(within, splits);
  Skolem inside = solve_cases(within, ++splits);
  if (inside.fault) return inside;
  Skolem outside = solve_cases(without, splits);
  return outside.fault ? outside : join_cases(guard, inside, outside, without);
}

}  // namespace

Skolem solve_by_cases(const SkolemProblem& problem) {
  int splits = 0;
  return solve_cases(problem, splits);
}

}  // namespace stator::skolem
