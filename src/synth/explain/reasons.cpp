// A demand that an output's type rules out folds to false, which explains nothing. So the play is
// run again with outputs that have no range, and the demands are shown as they come out there.
#include "synth/explain/reasons.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "support/text.h"

namespace stator::explain {

using theory::Term;
using theory::Terms;

namespace {

// Over the reals, 2 * y == 3 can be shown too; over the integers, comparisons keep their form.
Terms unconfined_demands(const Position& position, bool over_reals, const std::string& hurried) {
  spec::Spec loose = position.spec();
  for (spec::Variable& variable : loose.variables) {
    spec::Type& type = variable.type;
    if (variable.role != spec::Role::output || type.kind == spec::Kind::boolean) continue;
    const bool is_real = over_reals || type.kind == spec::Kind::real || type.scale != 1;
    type = {.kind = is_real ? spec::Kind::real : spec::Kind::integer};
  }
  Position again(loose);
  again.replay(position);
  return again.demands(hurried);
}

// With the members of enums by name.
std::string demand_text(Term demand, const spec::Spec& spec) {
  theory::Substitution names;
  for (const spec::Variable& variable : spec.variables) {
    const std::vector<std::string>& members = variable.type.members;
    for (std::size_t i = 0; i < members.size(); ++i) {
      const Term is_member =
          equal(theory::variable(variable.name, theory::Sort::integer), theory::number(i));
      const auto named = [&](const char* relation) {
        return theory::variable(variable.name + relation + members[i], theory::Sort::boolean);
      };
      names[is_member] = named(" == ");
      names[negation(is_member)] = named(" != ");
    }
  }
  return to_text(substitute(demand, names));
}

std::string type_with_range(const spec::Type& type) {
  if (!type.text.ends_with('>') || !type.lo || !type.hi) return type.text;
  return fmt::format(
      "{}, from {} to {}{}", type.text, stator::to_text(*type.lo), stator::to_text(*type.hi),
      type.scale == 1 ? "" : " in steps of " + stator::to_text(ratio(1, type.scale)));
}

// Nothing if the demands contradict each other even over the reals.
std::vector<std::string> types_behind(const Terms& real_demands, const spec::Spec& spec) {
  if (!theory::quickly_satisfiable(conjunction(real_demands)).value_or(true)) return {};
  const Terms involved = theory::variables_in(real_demands);
  std::map<std::string, std::vector<std::string>> names;  // by type
  for (const spec::Variable& variable : spec.variables) {
    const Term real = theory::variable(variable.name, theory::Sort::real);
    if (std::binary_search(involved.begin(), involved.end(), real)) {
      names[type_with_range(variable.type)].push_back(variable.name);
    }
  }
  std::vector<std::string> lines;
  lines.reserve(names.size());
  for (const auto& [type, each] : names) {
    lines.push_back(fmt::format("{} {} {}", listed(each), each.size() == 1 ? "is" : "are", type));
  }
  return lines;
}

}  // namespace

std::vector<std::string> demands_at(Position& position) {
  const spec::Spec& spec = position.spec();
  const Terms shown = unconfined_demands(position, false, "");
  std::vector<std::string> lines;
  for (std::size_t i = 0; i < shown.size(); ++i) {
    if (shown[i].is_true()) continue;
    lines.push_back(
        fmt::format("'{}' needs {}", spec.guarantees[i].label, demand_text(shown[i], spec)));
  }
  return lines;
}

std::vector<std::string> obstacle_at(Position& position, const std::string& hurried) {
  const spec::Spec& spec = position.spec();
  Terms needed = position.demands(hurried);
  if (satisfiable(conjunction(needed))) return {};
  const Terms unhurried = position.demands();
  const Terms whole = unconfined_demands(position, false, hurried);
  const Terms real = unconfined_demands(position, true, hurried);
  Terms kept;
  std::vector<std::string> lines;
  for (std::size_t i = needed.size(); i-- > 0;) {
    const Term demand = std::exchange(needed[i], theory::truth(true));
    if (!satisfiable(conjunction(needed))) continue;
    needed[i] = demand;
    kept.push_back(real[i]);
    const bool waits = demand != unhurried[i];
    const Term shown = whole[i].is_false() ? real[i] : whole[i];
    const std::string claim =
        shown.is_false()
            ? fmt::format("{} whatever this step's outputs are",
                          waits ? "goes on waiting" : "is broken")
            : fmt::format("{} {}", waits ? "awaits" : "needs", demand_text(shown, spec));
    lines.insert(lines.begin(), fmt::format("'{}' {}", spec.guarantees[i].label, claim));
  }
  for (std::string& line : types_behind(kept, spec)) lines.push_back(std::move(line));
  return lines;
}

}  // namespace stator::explain
