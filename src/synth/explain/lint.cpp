// The warnings that need no solver.
#include <fmt/core.h>

#include <map>
#include <set>

#include "frontend/spec/print.h"
#include "support/text.h"
#include "synth/abstraction/lower.h"
#include "synth/explain/formulas.h"
#include "synth/explain/warnings.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;

constexpr int most_of_a_kind = 20;  // warnings

// All that bears on the outputs.
std::vector<ExprPtr> demands_of(const spec::Spec& spec) {
  std::vector<ExprPtr> roots = formulas_of(spec.guarantees);
  for (const spec::Requirement& constraint : spec.constraints) roots.push_back(constraint.formula);
  for (const spec::Objective& objective : spec.objectives) {
    roots.push_back(objective.term);
    if (objective.when) roots.push_back(objective.when);
  }
  return roots;
}

void warn_of_idle(const spec::Variable& first, std::vector<std::string> names, bool is_whole) {
  constexpr std::size_t most_named = 4;
  const bool is_one = is_whole || names.size() == 1;
  if (is_whole) names = {"'" + declared_name(first) + "'"};
  if (const std::size_t count = names.size(); count > most_named) {
    names.resize(most_named - 1);
    names.push_back(fmt::format("{} more", count - names.size()));
  }
  const char* role = first.role == spec::Role::output ? "output"
                     : first.role == spec::Role::hint ? "hint"
                                                      : "input";
  const std::string subject =
      fmt::format("the {}{} {} {}", role, is_one ? "" : "s", listed(names), is_one ? "is" : "are");
  if (first.role == spec::Role::output) {
    warn(subject + " unconstrained", first.place, "nothing reads it, so any value will do");
  } else {
    warn(subject + " unused", first.place, "use it, or remove it");
  }
}

void warn_of_idle_variables(const spec::Spec& spec) {
  std::vector<bool> is_busy(spec.variables.size());
  for (const int index : variables_read(demands_of(spec))) is_busy[index] = true;
  // An output that only assumptions read may still steer the inputs.
  for (const int index : variables_read(formulas_of(spec.assumptions))) is_busy[index] = true;
  int count = 0;
  for (std::size_t first = 0, end = 0; first < spec.variables.size(); first = end) {
    const std::string name = declared_name(spec.variables[first]);
    std::vector<std::string> idle;
    for (; end < spec.variables.size() && declared_name(spec.variables[end]) == name; ++end) {
      if (!is_busy[end]) idle.push_back("'" + spec.variables[end].name + "'");
    }
    if (idle.empty()) continue;
    if (++count > most_of_a_kind) return note("more variables are unused or unconstrained");
    warn_of_idle(spec.variables[first], idle, idle.size() == end - first);
  }
}

std::string types_in(const ExprPtr& comparison, const spec::Spec& spec) {
  constexpr std::size_t most_named = 3;
  std::vector<std::string> facts;
  for (const int index : variables_read({comparison})) {
    const spec::Variable& variable = spec.variables[index];
    if (facts.size() < most_named) facts.push_back(variable.name + " is " + variable.type.text);
  }
  return listed(facts);
}

// Under a `forall` one place stands for many comparisons, and is reported only if they all agree.
// A chain such as `0 <= x <= 9` counts as one.
void warn_of_constant_comparisons(const spec::Spec& spec) {
  struct Site {
    ExprPtr first;
    std::set<std::optional<bool>> outcomes;
  };
  std::map<std::pair<std::size_t, std::size_t>, Site> sites;
  std::vector<ExprPtr> roots = demands_of(spec);
  for (const spec::Requirement& assumption : spec.assumptions) roots.push_back(assumption.formula);
  std::optional<abstraction::Lowering> lowering;
  const auto outcome = [&](const spec::Expr& expr) {
    if (!lowering) lowering.emplace(spec);
    const theory::Term term = lowering->term(expr);
    return term.is_constant() ? std::optional(term.is_true()) : std::nullopt;
  };
  const auto is_comparison = [](const ExprPtr& expr) {
    return expr->op >= spec::Op::equal && expr->op <= spec::Op::greater_equal &&
           !expr->args[0]->is_boolean;
  };
  walk(roots, [&](const ExprPtr& expr) {
    const bool is_chain = expr->op == spec::Op::and_ && is_comparison(expr->args[0]) &&
                          expr->args[0]->place.length == expr->place.length;
    if (!is_chain && !is_comparison(expr)) return true;
    Site& site = sites[{expr->place.offset, expr->place.length}];
    if (!site.first) site.first = expr;
    site.outcomes.insert(outcome(*expr));
    return !is_chain;
  });
  int count = 0;
  for (const auto& [place, site] : sites) {
    const std::optional<bool> value = *site.outcomes.begin();
    if (site.outcomes.size() > 1 || !value) continue;
    if (++count > most_of_a_kind) return note("more comparisons are decided by their types");
    warn(fmt::format("this comparison is always {}", *value), site.first->place,
         types_in(site.first, spec));
  }
}

}  // namespace

void lint(const spec::Spec& spec) {
  warn_of_idle_variables(spec);
  warn_of_constant_comparisons(spec);
  warn_of_scopes(spec);
}

}  // namespace stator::explain
