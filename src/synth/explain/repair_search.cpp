#include "synth/explain/repair_search.h"

#include <set>

#include "synth/explain/formulas.h"

namespace stator::explain {

Change assuming(const spec::ExprPtr& formula) {
  return [formula](spec::Spec& spec) { spec.assumptions.push_back({"cure", true, formula}); };
}

RepairSearch::RepairSearch(const spec::Spec& spec, const Conflict& conflict, Inquiry& inquiry)
    : whole_(restricted(spec, spec.guarantees)),
      conflict_(restricted(spec, conflict.guarantees.members)),
      parts_(conflict.parts),
      inquiry_(inquiry) {}

std::vector<Declared> RepairSearch::numbers(spec::Role role) const {
  std::set<std::string> names;
  for (const int index : variables_read(formulas_of(parts_))) {
    names.insert(declared_name(whole_.variables[index]));
  }
  std::vector<Declared> found;
  for (std::size_t i = 0; i < whole_.variables.size(); ++i) {
    const spec::Variable& variable = whole_.variables[i];
    const spec::Kind kind = variable.type.kind;
    const std::string name = declared_name(variable);
    if (variable.role != role || !names.contains(name)) continue;
    if (kind != spec::Kind::integer && kind != spec::Kind::real) continue;
    if (found.empty() || found.back().name != name) found.push_back({name, variable.type});
    found.back().indices.push_back(static_cast<int>(i));
  }
  return found;
}

// Once a few changes have proved too hard, the others mostly are too.
Answer RepairSearch::ask(const Change& change) {
  constexpr int most_timeouts = 4;
  if (inquiry_.timeouts() >= most_timeouts) return Answer::unknown;
  spec::Spec changed = subject();
  change(changed);
  return inquiry_.realizable(changed);
}

bool RepairSearch::record(Repair repair, const Change& change) {
  spec::Spec changed = subject();
  change(changed);
  if (!changed.assumptions.empty() &&
      inquiry_.breakable(changed, changed.assumptions) != Answer::no) {
    return false;
  }
  for (const Repair& earlier : repairs_) {
    const bool is_elsewhere = repair.kind == "longer_deadline" && earlier.subject != repair.subject;
    if (earlier.change == repair.change && !is_elsewhere) return true;
  }
  if (changed.guarantees.size() < whole_.guarantees.size()) {
    changed = whole_;
    change(changed);
    repair.is_complete = inquiry_.realizable(changed) == Answer::yes;
  }
  repairs_.push_back(std::move(repair));
  return true;
}

// Most repairs are near, so the search starts at 1. Its steps grow by squaring, and it then
// bisects.
std::optional<Integer> least_that_works(const Integer& most,
                                        const std::function<bool(const Integer&)>& works) {
  if (most < 1 || !works(most)) return std::nullopt;
  Integer fails = 0, succeeds = most;
  for (Integer probe = 1; probe < succeeds; probe = probe == 1 ? 2 : Integer(probe * probe)) {
    (works(probe) ? succeeds : fails) = probe;
  }
  while (succeeds - fails > 1) {
    const Integer middle = succeeds > 4 * fails + 4 ? Integer(sqrt((fails + 1) * succeeds))
                                                    : Integer((fails + succeeds) / 2);
    (works(middle) ? succeeds : fails) = middle;
  }
  return succeeds;
}

}  // namespace stator::explain
