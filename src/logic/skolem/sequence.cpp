// First the outputs that equations define, then those that the goals decide, in the goals' order,
// then the rest. An output is picked from the relation with all later outputs projected away, and
// is then an input to those, so later functions reuse earlier ones.
#include "logic/skolem/sequence.h"

#include <algorithm>
#include <deque>

#include "logic/projection/area.h"
#include "logic/projection/eliminate.h"
#include "logic/projection/equations.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/best.h"
#include "logic/skolem/goals.h"
#include "logic/skolem/neighbours.h"
#include "logic/skolem/pick.h"
#include "logic/skolem/specialise.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"

namespace stator::skolem {
namespace {

using projection::eliminate;

constexpr std::size_t large_term = 400;  // in subterms; beyond it simplifying costs too much

bool is_small(Term term) { return subterms_of(term).size() <= large_term; }

bool weighs(Term relation, const Terms& outputs) {
  Dependence reads(outputs);
  for (const Term part : subterms_of(relation)) {
    for (std::size_t i = 0; i < part.coefficients().size(); ++i) {
      if (::abs(part.coefficients()[i]) != 1 && reads(part.args()[i])) return true;
    }
  }
  return false;
}

class Sequence {
 public:
  explicit Sequence(const SkolemProblem& problem)
      : problem_(problem),
        relation_(problem.relation),
        open_(problem.outputs),
        care_(problem.care),
        goals_(problem.goals.begin(), problem.goals.end()) {}

  std::optional<Skolem> run_in_closed_form() {
    order_outputs();
    substitute_equations();
    const Term domain = domain_within_care();
    care_ = conjunction({care_, domain});
    for (; !goals_.empty(); substitute_equations()) {
      const Terms read = read_by(goals_.front().cost);
      if (read.empty()) {
        drop_goals(1);
      } else if (read.size() > 1 ? !define_one_by_others(read)
                                 : !settle_best(read[0], shadow_on(read), leading_goals(read))) {
        return std::nullopt;
      }
    }
    pick_the_rest();
    return finish({.domain = domain});
  }

  Skolem run() {
    order_outputs();
    substitute_equations();
    if (goals_.empty() && needs_specialising(relation_, open_)) return finish(specialised());
    const Term domain = domain_within_care();
    care_ = conjunction({care_, domain});
    if (!domain.is_false()) {
      while (!goals_.empty()) {
        if (std::optional<GoalFault> fault = apply_first_goals()) return {.fault = fault};
        substitute_equations();
      }
      pick_the_rest();
    }
    return finish({.domain = domain});
  }

 private:
  Terms read_by(Term term) const { return projection::occurring(open_, term); }

  Terms others_than(const Terms& kept) const {
    Terms rest = open_;
    for (const Term output : kept) std::erase(rest, output);
    return rest;
  }

  // Outputs that goals read come first, and then narrow ones, which tend to select among cases.
  void order_outputs() {
    std::map<Term, std::size_t> first_goal;
    for (std::size_t i = goals_.size(); i-- > 0;) {
      for (const Term output : read_by(goals_[i].cost)) first_goal[output] = i;
    }
    const auto rank = [&](Term v) {
      const auto found = first_goal.find(v);
      constexpr int narrow = 4;
      return std::tuple(found == first_goal.end() ? goals_.size() : found->second, v.sort(),
                        projection::width_of(v) > narrow);
    };
    std::stable_sort(open_.begin(), open_.end(), [&](Term a, Term b) { return rank(a) < rank(b); });
  }

  void replace(Term output, Term value) {
    relation_ = substitute(relation_, {{output, value}});
    for (Goal& goal : goals_) goal.cost = substitute(goal.cost, {{output, value}});
  }

  void substitute_equations() {
    while (!open_.empty()) {
      const Terms conjuncts = projection::expose_equations(conjuncts_of(relation_), open_);
      const auto definition = projection::find_definition(conjuncts, open_, true);
      if (!definition) return;
      const auto& [output, value, condition] = *definition;
      relation_ = conjunction({conjunction(conjuncts), condition});
      define(output, value);
    }
  }

  void define(Term output, Term value) {
    replace(output, value);
    std::erase(open_, output);
    defined_.emplace_back(output, output.sort() == Sort::integer ? floor(value) : value);
  }

  Term domain_within_care() const {
    const Term domain = eliminate(relation_, open_, care_);
    if (domain.is_constant()) return domain;
    const Term uncovered = conjunction({care_, negation(domain)});
    if (!is_small(domain)) return satisfiable(uncovered) ? simplify(domain, care_) : truth(true);
    const Term simple = simplify(domain, care_);
    const bool has_products = !projection::nonlinear_parts(simple, variables_of(simple)).empty();
    return has_products && quickly_satisfiable(uncovered) == false ? truth(true) : simple;
  }

  Skolem specialised() {
    Skolem result = solve_by_specialising({relation_, open_, care_, {}, problem_.seeds});
    for (std::size_t i = 0; i < open_.size(); ++i)
      picked_.emplace_back(open_[i], result.functions[i]);
    open_.clear();
    care_ = conjunction({care_, result.domain});
    return result;
  }

  // A plain value is substituted. Any other stays a variable, which keeps later formulas small.
  void settle(Term output, Term function) {
    picked_.emplace_back(output, function);
    std::erase(open_, output);
    if (function.args().empty() || function.op() == Op::sum) {
      const Term fits = in_range(output, function);
      replace(output, function);
      relation_ = conjunction({relation_, fits});
    }
    care_ = conjunction({care_, equal(output, function)});
  }

  void pick_the_rest() {
    Terms shadows{relation_};
    for (std::size_t i = open_.size(); i-- > 1;) {
      const Term next = eliminate(shadows.back(), {open_[i]}, care_);
      const bool has_grown = projection::area_of(next) > projection::area_of(shadows.back());
      shadows.push_back(has_grown ? simplify(next, care_) : next);
    }
    Substitution plain;
    for (const Term output : Terms(open_)) {
      const Term function = pick(output, substitute(shadows.back(), plain), care_);
      shadows.pop_back();
      picked_.emplace_back(output, function);
      if (function.args().empty()) {
        plain[output] = function;
      } else {
        care_ = conjunction({care_, equal(output, function)});
      }
    }
    open_.clear();
  }

  // Takes the leading goals that read the same outputs.
  std::optional<GoalFault> apply_first_goals() {
    const Terms read = read_by(goals_.front().cost);
    if (read.empty()) {
      drop_goals(1);
      return std::nullopt;
    }
    if (read.size() > 1 && goals_.front().tolerance == 0 && is_linear(goals_.front().cost)) {
      return minimise_total();
    }
    return optimise(read, leading_goals(read));
  }

  // Goals that are taken together.
  struct Run {
    std::vector<Goal> goals;
    bool may_settle;  // nothing later depends on which of the best values a single output takes
  };

  Run leading_goals(const Terms& read) const {
    std::vector<Goal> run{goals_.front()};
    while (read.size() == 1 && run.size() < goals_.size() &&
           read_by(goals_[run.size()].cost) == read) {
      run.push_back(goals_[run.size()]);
    }
    return {run, run.size() == goals_.size()};
  }

  Term shadow_on(const Terms& read) const { return eliminate(relation_, others_than(read), care_); }

  bool settle_best(Term output, Term shadow, const Run& run) {
    const Term best = best_in_interval(output, shadow, run.goals, run.may_settle, care_);
    if (!best) return false;
    drop_goals(run.goals.size());
    settle(output, best);
    return true;
  }

  // For the last goal, one output may take its best value given the others, whatever they are.
  bool define_one_by_others(const Terms& read) {
    if (goals_.size() > 1 || goals_[0].tolerance > 0) return false;
    const Term output = read.back();
    const Term best = best_in_interval(output, shadow_on(read), {goals_[0]}, true, care_);
    if (!best) return false;
    relation_ = conjunction({relation_, in_range(output, best)});
    define(output, best);
    return true;
  }

  bool is_linear(Term term) const { return projection::nonlinear_parts(term, open_).empty(); }

  // Weights on integer outputs would fill a projection with divisions. A pair has few neighbours.
  Term among_neighbours(const Goal& goal) const {
    const auto is_finite = [](Term v) { return is_bounded(v.range()); };
    if (open_.size() > 2 || !std::all_of(open_.begin(), open_.end(), is_finite)) return {};
    if (!weighs(relation_, open_)) return {};
    return no_better_neighbour(goal.cost, relation_, open_, care_);
  }

  // The best cost over several outputs becomes an output of its own, so the relation stays convex.
  std::optional<GoalFault> minimise_total() {
    const Goal goal = goals_.front();
    if (const Term is_best = among_neighbours(goal)) {
      relation_ = conjunction({relation_, implies(goal.when, is_best)});
      drop_goals(1);
      return std::nullopt;
    }
    const Linear form(goal.cost);
    const Term cost = form.has_integer_parts() ? scaled(form.denominator(), goal.cost) : goal.cost;
    const Term total = fresh_variable(cost.sort(), cost.range());
    relation_ = conjunction({relation_, implies(goal.when, less_equal(cost, total))});
    open_.insert(open_.begin(), total);
    return optimise({total}, {{{total, goal.when}}, true});
  }

  std::optional<GoalFault> optimise(const Terms& read, const Run& run) {
    Term shadow = shadow_on(read);
    if (read.size() == 1) {
      if (settle_best(read[0], shadow, run)) return std::nullopt;
      shadow = simplify(shadow, care_);
      if (settle_best(read[0], shadow, run)) return std::nullopt;
    }
    for (const Goal& goal : run.goals) {
      const Term is_best = optimality(goal, shadow, read, care_);
      if (const auto fault = find_fault(goal, shadow, is_best, read, care_))
        return completed(*fault);
      shadow = conjunction({shadow, is_best});
      relation_ = conjunction({relation_, is_best});
      drop_goals(1);
    }
    if (read.size() == 1 && (run.may_settle || is_unique(read[0], shadow))) {
      settle(read[0], pick(read[0], shadow, care_));
    }
    return std::nullopt;
  }

  void drop_goals(std::size_t count) { goals_.erase(goals_.begin(), goals_.begin() + count); }

  bool is_unique(Term output, Term shadow) const {
    const Term other = fresh_variable(output.sort(), output.range());
    return quickly_satisfiable(conjunction({care_, shadow, substitute(shadow, {{output, other}}),
                                            negation(equal(output, other))})) == false;
  }

  // It names the goal's place and every input of the problem as it was given.
  GoalFault completed(GoalFault fault) const {
    fault.goal = problem_.goals.size() - goals_.size();
    Terms mentioned{problem_.relation, problem_.care};
    for (const Goal& any : problem_.goals) mentioned.insert(mentioned.end(), {any.cost, any.when});
    Evaluator value = evaluator_at(fault.inputs);
    fault.inputs.clear();
    for (const Term v : variables_in(mentioned)) fault.inputs[v] = value(v);
    for (const Term output : problem_.outputs) fault.inputs.erase(output);
    return fault;
  }

  // Puts each function in terms of the inputs alone.
  Skolem finish(Skolem result) {
    Substitution functions;
    for (const Term unsolved : open_) {
      functions[unsolved] = constant_of(unsolved.sort(), nearest_to_zero(unsolved.range()));
    }
    for (const auto& [output, function] : picked_) {
      const Term resolved = substitute(function, functions);
      functions[output] = resolved;
    }
    const Term region = conjunction({problem_.care, result.domain});
    for (auto step = defined_.rbegin(); step != defined_.rend(); ++step) {
      Term function = substitute(step->second, functions);
      // Functions that read other outputs are left alone, so that they go on sharing them.
      const bool stands_alone = function == step->second;
      if (stands_alone && is_small(function) && is_small(region))
        function = simplify(function, region);
      functions[step->first] = function;
    }
    result.functions.clear();
    for (const Term output : problem_.outputs) result.functions.push_back(functions.at(output));
    return result;
  }

  const SkolemProblem& problem_;
  Term relation_;
  Terms open_;  // the outputs that have no function yet
  Term care_;   // also holds the domain, and the equations of the outputs that have been picked
  std::deque<Goal> goals_;
  std::vector<std::pair<Term, Term>> picked_;   // each over inputs and those picked before it
  std::vector<std::pair<Term, Term>> defined_;  // each over inputs, all picked, and later defined
};

}  // namespace

Skolem solve_in_sequence(const SkolemProblem& problem) { return Sequence(problem).run(); }

std::optional<Skolem> solve_in_closed_form(const SkolemProblem& problem) {
  return Sequence(problem).run_in_closed_form();
}

}  // namespace stator::skolem
