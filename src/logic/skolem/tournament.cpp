#include "logic/skolem/tournament.h"

#include <algorithm>

#include "logic/projection/area.h"
#include "logic/projection/bounds.h"
#include "logic/projection/eliminate.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/goals.h"
#include "logic/skolem/neighbours.h"
#include "logic/skolem/sequence.h"
#include "logic/skolem/specialise.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"

namespace stator::skolem {
namespace {

using projection::nonlinear_parts;
using projection::occurring;
using Problems = std::vector<SkolemProblem>;

constexpr std::size_t most_regions = 8;
constexpr int widest_factor = 10;  // bits

SkolemProblem narrowed(SkolemProblem problem, Term condition, const Substitution& known) {
  problem.relation = conjunction({substitute(problem.relation, known), condition});
  for (Goal& goal : problem.goals) goal.cost = substitute(goal.cost, known);
  return problem;
}

bool has_joint_cost(const SkolemProblem& problem) {
  return std::any_of(problem.goals.begin(), problem.goals.end(), [&](const Goal& goal) {
    return occurring(problem.outputs, goal.cost).size() > 1;
  });
}

// The alternatives of a disjunction, with `abs(t) >= c` and its like as two.
Terms options_of(Term formula, Dependence& reads) {
  Terms options;
  for (const Term failure : conjuncts_of(negation(formula))) {
    const Term simpler = is_constraint(failure) ? unfold(failure, std::ref(reads)) : Term();
    for (const Term part : conjuncts_of(simpler ? simpler : failure))
      options.push_back(negation(part));
  }
  return options;
}

// The relation split at a disjunction over several outputs.
Problems by_regions(const SkolemProblem& problem) {
  Dependence reads(problem.outputs);
  Terms rest;
  Terms regions;
  std::size_t combinations = 1;
  for (const auto& [guard, part] :
       projection::guarded_conjuncts(problem.relation, problem.outputs)) {
    const Terms options =
        occurring(problem.outputs, part).size() > 1 ? options_of(part, reads) : Terms();
    if (options.size() > 1 && (combinations *= options.size()) > most_regions) return {};
    if (options.size() < 2 || !regions.empty()) {
      rest.push_back(implies(guard, part));
      continue;
    }
    for (const Term option : options) regions.push_back(implies(guard, option));
  }
  Problems parts(regions.size(), problem);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    parts[i].relation = conjunction({conjunction(rest), regions[i]});
  }
  return parts;
}

// Split at a distance or the like around a product in a cost.
Problems by_branches(const SkolemProblem& problem) {
  for (const Goal& goal : problem.goals) {
    for (const auto& [part, weight] : Linear(goal.cost).parts) {
      if (!is_piecewise(part) || nonlinear_parts(part, problem.outputs).empty()) continue;
      const Branches arms = branches_of(part);
      return {narrowed(problem, arms.condition, {{part, arms.then}}),
              narrowed(problem, negation(arms.condition), {{part, arms.otherwise}})};
    }
  }
  return {};
}

Problems by_values(const SkolemProblem& problem, Term factor) {
  const Range& range = factor.range();
  Problems parts;
  for (Rational value = range.lo.value_or(0); value <= range.hi.value_or(0); ++value) {
    const Term constant = constant_of(factor.sort(), value);
    parts.push_back(narrowed(problem, equal(factor, constant), {{factor, constant}}));
  }
  return parts;
}

Problems without_products(const SkolemProblem& problem) {
  Terms terms{problem.relation};
  for (const Goal& goal : problem.goals) terms.push_back(goal.cost);
  const Term factor = projection::narrowest_factor(terms, problem.outputs);
  const bool is_narrow = factor.sort() != Sort::real && is_bounded(factor.range()) &&
                         projection::width_of(factor) <= widest_factor;
  const Problems branches =
      is_narrow && has_joint_cost(problem) ? Problems() : by_branches(problem);
  return branches.empty() && is_narrow ? by_values(problem, factor) : branches;
}

struct Entrant {
  Skolem solution;
  Terms costs;  // of each goal
};

Entrant entrant_for(const SkolemProblem& part, const Skolem& solution) {
  Substitution functions;
  for (std::size_t i = 0; i < part.outputs.size(); ++i) {
    functions[part.outputs[i]] = solution.functions[i];
  }
  Entrant entrant{solution};
  for (const Goal& goal : part.goals) entrant.costs.push_back(substitute(goal.cost, functions));
  return entrant;
}

Entrant winner_of(const SkolemProblem& problem, Entrant first, const Entrant& second, bool tidies) {
  Term is_no_worse = truth(true);
  for (std::size_t i = problem.goals.size(); i-- > 0;) {
    const Term here = ite(is_no_worse, less_equal(first.costs[i], second.costs[i]),
                          less(first.costs[i], second.costs[i]));
    is_no_worse = ite(problem.goals[i].when, here, is_no_worse);
  }
  Skolem& result = first.solution;
  Term wins = conjunction({result.domain, implies(second.solution.domain, is_no_worse)});
  result.domain = simplify(disjunction({result.domain, second.solution.domain}), problem.care);
  result.is_exact = result.is_exact && second.solution.is_exact;
  if (tidies) wins = simplify(wins, conjunction({problem.care, result.domain}));
  for (std::size_t i = 0; i < result.functions.size(); ++i) {
    result.functions[i] = ite(wins, result.functions[i], second.solution.functions[i]);
  }
  for (std::size_t i = 0; i < first.costs.size(); ++i) {
    first.costs[i] = ite(wins, first.costs[i], second.costs[i]);
  }
  return first;
}

std::optional<Skolem> best_among(const SkolemProblem& problem, const Problems& parts,
                                 const Method& solve) {
  std::vector<Entrant> round;
  for (const SkolemProblem& part : parts) {
    const Skolem solution = solve(part);
    if (solution.fault) return std::nullopt;  // another part may have the best value all the same
    if (!solution.domain.is_false() || round.empty()) round.push_back(entrant_for(part, solution));
  }
  if (round.empty()) return std::nullopt;
  const bool tidies = round.size() <= most_regions;
  while (round.size() > 1) {
    std::vector<Entrant> next;
    for (std::size_t i = 0; i < round.size(); i += 2) {
      const bool is_last = i + 1 == round.size();
      next.push_back(is_last ? round[i] : winner_of(problem, round[i], round[i + 1], tidies));
    }
    round = next;
  }
  return round[0].solution;
}

}  // namespace

std::optional<Skolem> solve_by_tournament(const SkolemProblem& problem, const Method& solve) {
  if (problem.goals.empty() || has_early_tolerance(problem)) return std::nullopt;
  const auto is_intricate = [&](const Goal& goal) {
    return !nonlinear_parts(goal.cost, problem.outputs).empty() &&
           !is_separable_and_convex(goal.cost, problem.outputs);
  };
  if (std::any_of(problem.goals.begin(), problem.goals.end(), is_intricate) ||
      needs_specialising(problem.relation, problem.outputs)) {
    const std::optional<Skolem> direct = solve_in_closed_form(problem);
    return direct ? direct : best_among(problem, without_products(problem), solve);
  }
  return has_joint_cost(problem) ? best_among(problem, by_regions(problem), solve) : std::nullopt;
}

}  // namespace stator::skolem
