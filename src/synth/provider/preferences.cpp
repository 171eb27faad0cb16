#include "synth/provider/preferences.h"

#include <fmt/core.h>

#include "frontend/spec/print.h"
#include "logic/theory/projection.h"
#include "logic/theory/solver.h"
#include "synth/abstraction/partition.h"

namespace stator::provider {

using theory::Term;
using theory::Terms;

namespace {

std::size_t source_of(const std::map<std::size_t, Term>& shares, std::size_t position) {
  return std::next(shares.begin(), static_cast<std::ptrdiff_t>(position))->first;
}

}  // namespace

Preferences::Preferences(const abstraction::Part& part, abstraction::Lowering& lowering)
    : part_(part), lowering_(lowering) {
  for (const auto& [i, value] : part.objectives) {
    const spec::Objective& objective = lowering.spec().objectives[i];
    goals_.push_back({objective.maximize ? -value : value,
                      objective.when ? lowering.term(*objective.when) : theory::truth(true),
                      objective.within.value_or(0)});
  }
  for (const auto& [i, formula] : part.constraints) {
    constraints_.push_back(eliminate_quantifiers(formula));
  }
}

Terms Preferences::variables() const {
  Terms terms = constraints_;
  for (const theory::Goal& goal : goals_) terms.insert(terms.end(), {goal.cost, goal.when});
  Terms read;
  for (const Term term : terms) {
    for (const Term variable : variables_of(term)) read.push_back(variable);
  }
  return abstraction::distinct(read);
}

std::string Preferences::where(const theory::Assignment& values) const {
  const std::string text = lowering_.describe(values);
  return text.empty() ? "" : " when " + text;
}

Error Preferences::unmet(Term allowed, const theory::Assignment& values, int step) const {
  theory::Solver solver;
  solver.add(abstraction::instantiate(allowed, values));
  for (std::size_t i = 0; i < constraints_.size(); ++i) {
    solver.add(abstraction::instantiate(constraints_[i], values));
    if (solver.check()) continue;
    const bool alone = !satisfiable(
        abstraction::instantiate(theory::conjunction({allowed, constraints_[i]}), values));
    return {
        Status::bad_input,
        fmt::format("no allowed move meets this constraint{}{}{}",
                    alone ? "" : " and the earlier ones", where(values),
                    step == 0 ? "" : fmt::format(", which can happen in step {}", step)),
        lowering_.spec().constraints[source_of(part_.constraints, i)].place,
        "weaken it, make it an objective, or make it a guarantee so that the game plans for it"};
  }
  return {Status::unknown,
          "cannot find a function for the outputs" + where(values),
          {},
          "give the variables in products bounded types"};
}

Error Preferences::no_optimum(const theory::GoalFault& fault) const {
  const spec::Objective& objective =
      lowering_.spec().objectives[source_of(part_.objectives, fault.goal)];
  const std::string term = spec::to_text(*objective.term, lowering_.spec());
  if (fault.kind == theory::GoalFault::Kind::unbounded) {
    return {Status::bad_input,
            fmt::format("the objective is unbounded: '{}' can be arbitrarily {}{}", term,
                        objective.maximize ? "large" : "small", where(fault.inputs)),
            objective.place, "bound it with a type, a guarantee or 'constrain'"};
  }
  return {Status::bad_input,
          fmt::format("the {} value of '{}' is not attained{}",
                      objective.maximize ? "greatest" : "least", term, where(fault.inputs)),
          objective.place,
          "add 'within EPSILON', as in 'within 0.001', to accept a value that near"};
}

}  // namespace stator::provider
