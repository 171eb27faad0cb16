#include "synth/explain/formulas.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "frontend/spec/builder.h"
#include "support/text.h"

namespace stator::explain {

using spec::ExprPtr;

void walk(const std::vector<ExprPtr>& roots, const std::function<bool(const ExprPtr&)>& visit) {
  std::unordered_set<const spec::Expr*> seen;
  std::vector<ExprPtr> pending(roots.rbegin(), roots.rend());
  while (!pending.empty()) {
    const ExprPtr expr = std::move(pending.back());
    pending.pop_back();
    if (!seen.insert(expr.get()).second || !visit(expr)) continue;
    pending.insert(pending.end(), expr->args.rbegin(), expr->args.rend());
  }
}

std::vector<ExprPtr> formulas_of(const std::vector<spec::Requirement>& requirements) {
  std::vector<ExprPtr> formulas;
  formulas.reserve(requirements.size());
  for (const spec::Requirement& each : requirements) formulas.push_back(each.formula);
  return formulas;
}

std::vector<int> variables_read(const std::vector<ExprPtr>& roots) {
  std::set<int> read;
  walk(roots, [&](const ExprPtr& expr) {
    if (expr->op == spec::Op::variable) read.insert(expr->index);
    return true;
  });
  return {read.begin(), read.end()};
}

bool reads_role(const ExprPtr& root, const spec::Spec& spec, spec::Role role) {
  const std::vector<int> read = variables_read({root});
  return std::any_of(read.begin(), read.end(),
                     [&](int index) { return spec.variables[index].role == role; });
}

std::vector<ExprPtr> conjuncts(const ExprPtr& formula) {
  std::vector<ExprPtr> parts;
  std::set<std::pair<const spec::Expr*, bool>> seen;
  std::vector<std::pair<ExprPtr, bool>> pending = {{formula, false}};  // true: under a G
  while (!pending.empty()) {
    const auto [expr, is_always] = std::move(pending.back());
    pending.pop_back();
    if (!seen.emplace(expr.get(), is_always).second) continue;
    if (expr->op == spec::Op::and_ || expr->op == spec::Op::always) {
      for (auto arg = expr->args.rbegin(); arg != expr->args.rend(); ++arg) {
        pending.emplace_back(*arg, is_always || expr->op == spec::Op::always);
      }
    } else {
      parts.push_back(is_always ? spec::make_expr(spec::Op::always, {expr}, expr->place) : expr);
    }
  }
  return parts;
}

std::vector<ExprPtr> invariants(const std::vector<spec::Requirement>& requirements) {
  std::vector<ExprPtr> bodies;
  for (const spec::Requirement& requirement : requirements) {
    for (const ExprPtr& part : conjuncts(requirement.formula)) {
      if (part->op == spec::Op::always && !part->args[0]->is_temporal) {
        bodies.push_back(part->args[0]);
      }
    }
  }
  return bodies;
}

std::string declared_name(const spec::Variable& variable) {
  return variable.name.substr(0, variable.name.find('['));
}

std::string quoted_labels(const std::vector<spec::Requirement>& requirements) {
  std::vector<std::string> labels;
  for (const spec::Requirement& each : requirements) labels.push_back("'" + each.label + "'");
  labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  return listed(labels);
}

}  // namespace stator::explain
