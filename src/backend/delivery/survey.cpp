#include "backend/delivery/survey.h"

#include <unordered_set>

namespace stator::delivery {

std::vector<const spec::Expr*> all_expressions(const spec::Spec& spec) {
  std::vector<const spec::Expr*> found;
  std::unordered_set<const spec::Expr*> seen;
  const auto add = [&](const spec::ExprPtr& expr) {
    if (expr && seen.insert(expr.get()).second) found.push_back(expr.get());
  };
  for (const auto* requirements : {&spec.assumptions, &spec.guarantees, &spec.constraints}) {
    for (const spec::Requirement& each : *requirements) add(each.formula);
  }
  for (const spec::Objective& objective : spec.objectives) {
    add(objective.term);
    add(objective.when);
  }
  for (std::size_t next = 0; next < found.size();) {
    for (const spec::ExprPtr& arg : found[next++]->args) add(arg);
  }
  return found;
}

}  // namespace stator::delivery
