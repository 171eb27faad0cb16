// The warnings that a G is missing, or covers less than it seems to. Either makes a requirement far
// weaker than its author thinks, and nothing else shows it.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "synth/explain/formulas.h"
#include "synth/explain/warnings.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;
using spec::Op;

bool has_lasting_operator(const ExprPtr& formula) {
  bool found = false;
  walk({formula}, [&](const ExprPtr& expr) {
    found = found || expr->op == Op::always || expr->op == Op::weak_until ||
            expr->op == Op::until || expr->op == Op::release;
    return expr->is_temporal;
  });
  return found;
}

// The G of `G p -> q`. In `(G p) -> q` the implication starts before it, at the parenthesis.
ExprPtr short_always(const ExprPtr& part) {
  if (part->op != Op::implies || has_lasting_operator(part->args[1])) return nullptr;
  ExprPtr first = part->args[0];
  while (first->op == Op::and_ || first->op == Op::or_) first = first->args[0];
  const bool is_bare = first->op == Op::always && first->place.offset == part->place.offset;
  return is_bare && first->name.empty() && !first->args[0]->is_temporal ? first : nullptr;
}

class ScopeCheck {
 public:
  explicit ScopeCheck(const spec::Spec& spec) : spec_(spec) {
    std::vector<ExprPtr> lasting = formulas_of(spec.guarantees);
    std::erase_if(lasting, [](const ExprPtr& formula) { return !formula->is_temporal; });
    for (const ExprPtr& each : formulas_of(spec.constraints)) lasting.push_back(each);
    for (const spec::Objective& each : spec.objectives) lasting.push_back(each.term);
    for (const ExprPtr& each : formulas_of(spec.assumptions)) lasting.push_back(each);
    for (const int index : variables_read(lasting)) governed_.insert(index);
  }

  void check(const spec::Requirement& requirement, const char* kind) const {
    const std::vector<ExprPtr> parts = conjuncts(requirement.formula);
    for (const ExprPtr& part : parts) {
      if (const ExprPtr always = short_always(part)) {
        return warn("this G covers only what is marked, not the implication", always->place,
                    "write G (p -> q) for every step, or (G p) -> q if that is meant");
      }
    }
    if (spec_.finite || has_lasting_operator(requirement.formula)) return;
    const auto is_suspect = [this](const ExprPtr& part) { return lacks_always(part); };
    if (std::none_of(parts.begin(), parts.end(), is_suspect)) return;
    warn(fmt::format("the {} '{}' applies in the first step only", kind, requirement.label),
         requirement.place, "write G (...) for every step, or X[0] (...) if that is meant");
  }

 private:
  // An initial value is no mistake, provided that something governs the output afterwards.
  bool lacks_always(const ExprPtr& part) const {
    if (part->op == Op::implies) {
      return !part->args[0]->is_temporal && part->args[0]->op != Op::constant;
    }
    if (part->is_temporal) return false;
    const std::vector<int> read = variables_read({part});
    return std::any_of(read.begin(), read.end(), [this](int index) {
      return spec_.variables[index].role == spec::Role::output && !governed_.contains(index);
    });
  }

  const spec::Spec& spec_;
  std::set<int> governed_;  // variables that are read after the first step
};

}  // namespace

void warn_of_scopes(const spec::Spec& spec) {
  if (spec.format != spec::Format::ltlt) return;
  const ScopeCheck scopes(spec);
  for (const spec::Requirement& each : spec.assumptions) scopes.check(each, "assumption");
  for (const spec::Requirement& each : spec.guarantees) scopes.check(each, "guarantee");
}

}  // namespace stator::explain
