#include "logic/skolem/goals.h"

#include <algorithm>

#include "logic/projection/eliminate.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/best.h"
#include "logic/skolem/gradient.h"
#include "logic/skolem/neighbours.h"
#include "logic/theory/linear.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::skolem {
namespace {

// A product in the cost makes the comparison with all rivals slow or impossible. Null if there is
// no way around it.
Term optimality_without_rivals(const Goal& goal, Term relation, const Terms& outputs, Term care) {
  if (projection::nonlinear_parts(goal.cost, outputs).empty()) return {};
  if (goal.tolerance == 0) {
    if (const Term local = no_better_neighbour(goal.cost, relation, outputs, care)) return local;
    if (const Term level = no_descent(goal.cost, relation, outputs, care)) return level;
  }
  if (outputs.size() > 1) return {};
  const Term best = best_in_interval(outputs[0], relation, {{goal.cost}}, true, care);
  if (!best) return {};
  return less_equal(goal.cost,
                    substitute(goal.cost, {{outputs[0], best}}) + number(goal.tolerance));
}

// Why `goal` has no best value among the solutions of `relation` at these inputs.
GoalFault::Kind fault_at(const Assignment& inputs, const Goal& goal, Term relation,
                         const Terms& outputs) {
  Substitution values;
  for (const auto& [input, value] : inputs) values[input] = constant_of(input.sort(), value);
  const Term level = fresh_variable(Sort::real);
  const Term below = substitute(conjunction({relation, less(goal.cost, level)}), values);
  return valid(projection::eliminate(below, outputs, truth(true))) ? GoalFault::Kind::unbounded
                                                                   : GoalFault::Kind::not_attained;
}

// A lone square is least where the distance is.
Term without_square(Term cost, const Terms& outputs) {
  Linear form(cost);
  Dependence reads(outputs);
  std::erase_if(form.parts, [&](const auto& entry) { return !reads(entry.first); });
  if (form.parts.size() != 1) return cost;
  const auto& [part, weight] = *form.parts.begin();
  const bool is_square = part.op() == Op::product && part.args()[0] == part.args()[1];
  return is_square ? scaled(weight, abs(part.args()[0])) : cost;
}

}  // namespace

bool has_early_tolerance(const SkolemProblem& problem) {
  const std::vector<Goal>& goals = problem.goals;
  return !goals.empty() && std::any_of(goals.begin(), goals.end() - 1,
                                       [](const Goal& goal) { return goal.tolerance > 0; });
}

std::vector<Goal> plainer_goals(std::vector<Goal> goals, const Terms& outputs) {
  Dependence reads(outputs);
  for (Goal& goal : goals) {
    if (goal.when.is_false() || !reads(goal.cost)) goal = {number(0)};
    if (goal.tolerance == 0) goal.cost = without_square(goal.cost, outputs);
  }
  while (!goals.empty() && goals.back().cost.is_constant()) goals.pop_back();
  // A tolerance ends up as an offset, and one that is a power of two needs no multiplier.
  if (!goals.empty() && goals.back().tolerance > 0 &&
      !Linear(goals.back().cost).has_integer_parts()) {
    Rational binary = 1;
    while (binary > goals.back().tolerance) binary /= 2;
    goals.back().tolerance = binary;
  }
  return goals;
}

Term optimality(const Goal& goal, Term relation, const Terms& outputs, Term care) {
  if (const Term direct = optimality_without_rivals(goal, relation, outputs, care)) {
    return implies(goal.when, direct);
  }
  Substitution rivals;
  Terms bound;
  for (const Term output : outputs) {
    bound.push_back(variable(output.name() + "'", output.sort(), output.range()));
    rivals[output] = bound.back();
  }
  const Term beaten = less(substitute(goal.cost, rivals) + number(goal.tolerance), goal.cost);
  const Term improvable = project(conjunction({substitute(relation, rivals), beaten}), bound,
                                  conjunction({care, goal.when, relation}));
  return implies(goal.when, negation(improvable));
}

std::optional<GoalFault> find_fault(const Goal& goal, Term relation, Term is_best,
                                    const Terms& outputs, Term care) {
  const auto is_finite = [](Term v) { return v.sort() != Sort::real && is_bounded(v.range()); };
  if (std::all_of(outputs.begin(), outputs.end(), is_finite)) return std::nullopt;
  if (goal.cost.range().lo && Linear(goal.cost).has_integer_parts()) return std::nullopt;
  const Term has_best = projection::eliminate(conjunction({relation, is_best}), outputs, care);
  const std::optional<Assignment> point =
      find_model(conjunction({care, relation, negation(has_best)}));
  if (!point) return std::nullopt;
  Evaluator value = evaluator_at(*point);
  Assignment known;
  for (const Term v : variables_in({relation, goal.cost})) known[v] = value(v);
  for (const Term output : outputs) known.erase(output);
  return GoalFault{.kind = fault_at(known, goal, relation, outputs), .inputs = *point};
}

}  // namespace stator::skolem
