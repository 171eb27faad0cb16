#include "logic/skolem/greedy.h"

#include <algorithm>

#include "logic/skolem/check.h"
#include "logic/skolem/goals.h"
#include "logic/skolem/sequence.h"
#include "logic/theory/linear.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

// The cost of each output that has one, the weightiest first; none if some part reads two.
Terms separate_costs(Term cost, const Terms& outputs) {
  std::vector<Linear> shares(outputs.size());
  for (const auto& [part, weight] : Linear(cost).parts) {
    int readers = 0;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
      if (!Dependence({outputs[i]})(part)) continue;
      if (++readers > 1) return {};
      shares[i].add(weight, part);
    }
  }
  std::erase_if(shares, [](const Linear& share) { return share.parts.empty(); });
  std::stable_sort(shares.begin(), shares.end(),
                   [](const Linear& a, const Linear& b) { return a.content() > b.content(); });
  Terms costs;
  for (const Linear& share : shares) costs.push_back(share.term());
  return costs;
}

// Empty if no goal comes apart.
std::vector<Goal> separate_goals(const SkolemProblem& problem, bool is_reversed) {
  std::vector<Goal> goals;
  for (const Goal& goal : problem.goals) {
    Terms costs = separate_costs(goal.cost, problem.outputs);
    if (costs.size() < 2) {
      goals.push_back(goal);
      continue;
    }
    if (is_reversed) std::reverse(costs.begin(), costs.end());
    for (const Term cost : costs) goals.push_back({cost, goal.when});
  }
  return goals.size() > problem.goals.size() ? goals : std::vector<Goal>();
}

std::optional<Skolem> solve_in_order(const SkolemProblem& problem, bool is_reversed) {
  SkolemProblem one_by_one = problem;
  one_by_one.goals = separate_goals(problem, is_reversed);
  if (one_by_one.goals.empty()) return std::nullopt;
  try {
    std::optional<Skolem> result = solve_in_closed_form(one_by_one);
    if (result && is_beaten(problem, *result) == false) return result;
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Skolem> solve_greedily(const SkolemProblem& problem) {
  // After a tolerance there are more rivals than is_beaten() looks at.
  if (has_early_tolerance(problem)) return std::nullopt;
  const std::optional<Skolem> result = solve_in_order(problem, false);
  return result ? result : solve_in_order(problem, true);
}

}  // namespace stator::skolem
