// The relation is given to an incremental solver once. A step only adds the values of the
// parameters, which are computed outside the solver, and takes them back afterwards.
#include "run/dynamic/provider.h"

#include <algorithm>
#include <unordered_set>

#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "support/diagnostic.h"

namespace stator::dynamic {
namespace {

using namespace theory;

// Of a cost over a relation that has solutions, no parameters, and a least cost or a limit of one.
Rational infimum(Term cost, Term relation) {
  const Term level = fresh_variable(Sort::real);
  const Term reached = project(conjunction({relation, less(cost, level)}), variables_of(relation));
  ensure(is_constraint(reached), "an objective has no bound");
  return atom_of(reached).args()[1].value();
}

}  // namespace

ChoiceSolver::ChoiceSolver(const circuit::Choice& choice, const Terms& unknowns, const Terms& ports,
                           unsigned seed)
    : unknowns_(unknowns), ports_(ports) {
  Dependence reads(unknowns);
  relation_ = with_slots(choice.relation, reads);
  for (const Goal& goal : choice.goals) {
    goals_.push_back({with_slots(goal.cost, reads), with_slots(goal.when, reads), goal.tolerance});
  }
  const auto multiplies = [](Term term) {
    const Terms parts = subterms_of(term);
    return std::any_of(parts.begin(), parts.end(), is_nonlinear);
  };
  is_linear_ =
      !multiplies(relation_) &&
      std::none_of(goals_.begin(), goals_.end(), [&](auto& goal) { return multiplies(goal.cost); });
  solver_.set_seed(seed);
  if (is_linear_) solver_.add(on_ports(relation_));
}

// Fractions stay outside the slots, so that a term over integers remains one.
Term ChoiceSolver::with_slots(Term term, Dependence& reads) {
  Substitution slots;
  const auto add = [&](Term part) {
    const auto known = std::find(parameters_.begin(), parameters_.end(), part);
    const auto index = known - parameters_.begin();
    if (known == parameters_.end()) {
      parameters_.push_back(part);
      slots_.push_back(fresh_variable(part.sort(), part.range()));
    }
    slots[part] = slots_[index];
  };
  std::unordered_set<Term> seen;
  for (Terms pending{term}; !pending.empty();) {
    const Term part = pending.back();
    pending.pop_back();
    if (part.is_constant() || !seen.insert(part).second) continue;
    if (reads(part) || part.op() == Op::sum || part.op() == Op::not_) {
      pending.insert(pending.end(), part.args().begin(), part.args().end());
    } else {
      add(part);
    }
  }
  return substitute(term, slots);
}

// A port carries whole numbers within its width, even where the output is real or unbounded.
Term ChoiceSolver::on_ports(Term term) const {
  Substitution carried;
  for (std::size_t i = 0; i < unknowns_.size(); ++i) carried[unknowns_[i]] = ports_[i];
  return substitute(term, carried);
}

std::optional<Assignment> ChoiceSolver::solve(const std::vector<Rational>& values) {
  Substitution constants;
  solver_.push();
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    const Term value = constants[slots_[i]] = constant_of(slots_[i].sort(), values[i]);
    if (is_linear_) solver_.add(equal(slots_[i], value));
  }
  // Putting the values in makes a product with a parameter linear.
  if (!is_linear_) solver_.add(on_ports(substitute(relation_, constants)));
  std::optional<Assignment> best = search(constants);
  solver_.pop();
  return best;
}

std::optional<Assignment> ChoiceSolver::search(const Substitution& values) {
  if (!solver_.check()) return std::nullopt;
  Assignment best = solver_.model(ports_);
  Terms achieved;
  for (const Goal& goal : goals_) {
    if (substitute(goal.when, values).is_false()) continue;
    const Term cost = substitute(goal.cost, values);
    const Term carried = on_ports(cost);
    Rational least = minimise(carried, best);
    if (&goal == &goals_.back()) break;
    // The tolerance counts from the best value, which may lie between or beyond a port's numbers.
    if (goal.tolerance > 0 && unknowns_ != ports_) {
      const Term relation = conjunction({substitute(relation_, values), conjunction(achieved)});
      least = std::max<Rational>(least - goal.tolerance, infimum(cost, relation));
    }
    achieved.push_back(less_equal(cost, number(least + goal.tolerance)));
    solver_.add(on_ports(achieved.back()));
  }
  return best;
}

// A bisection, which first tries whether the solution at hand or the cost's own bound is the best.
Rational ChoiceSolver::minimise(Term cost, Assignment& best) {
  const Integer scale = Linear(cost).denominator();
  const Term whole = scaled(scale, cost);
  Integer reached = floor_of(evaluate(whole, best));
  Integer bound = ceil_of(whole.range().lo.value_or(reached));
  for (int round = 0; bound < reached; ++round) {
    Integer probe = floor_div(bound + reached, 2);
    if (round < 2) probe = round == 0 ? bound : Integer(reached - 1);
    if (solver_.check({less_equal(whole, number(probe))})) {
      best = solver_.model(ports_);
      reached = floor_of(evaluate(whole, best));
    } else {
      bound = probe + 1;
    }
  }
  return ratio(reached, scale);
}

}  // namespace stator::dynamic
