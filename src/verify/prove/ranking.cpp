#include "verify/prove/ranking.h"

#include <algorithm>

#include "logic/theory/walk.h"
#include "verify/prove/refinement.h"

namespace stator::prove {
namespace {

constexpr int widest_tracked_bits = 6;
constexpr std::size_t most_ranks = 10;

using Ranks = std::vector<std::pair<Term, Term>>;  // each as its value now and in the next step

Ranks wide_registers(const System& system) {
  const Terms tracked = control_variables(system, widest_tracked_bits);
  Ranks ranks;
  for (const Register& reg : system.registers) {
    if (std::count(tracked.begin(), tracked.end(), reg.value) == 0) {
      ranks.emplace_back(reg.value, reg.next);
    }
  }
  return ranks;
}

Ranks with_distances(Ranks ranks) {
  const std::size_t count = ranks.size();
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = 0; j < i && ranks.size() < most_ranks; ++j) {
      ranks.emplace_back(abs(ranks[i].first - ranks[j].first),
                         abs(ranks[i].second - ranks[j].second));
    }
  }
  if (ranks.size() > most_ranks) ranks.resize(most_ranks);
  return ranks;
}

// How far the registers are from 0 together: in the furthest of them, and in all.
Ranks norms_of(const Ranks& registers) {
  Ranks norms(2, {theory::number(0), theory::number(0)});
  for (const auto& [now, next] : registers) {
    norms[0] = {max(norms[0].first, abs(now)), max(norms[0].second, abs(next))};
    norms[1] = {norms[1].first + abs(now), norms[1].second + abs(next)};
  }
  return norms;
}

std::optional<Finding> by_ranks(const System& system, const Ranks& ranks) {
  testers::Machine machine = machine_of(system);
  Property property = system;
  for (const auto& [now, next] : ranks) {
    const Term rests = machine.once(theory::fresh_variable(theory::Sort::boolean));
    property.constraint =
        theory::conjunction({property.constraint, implies(rests, equal(now, next))});
    property.fair.push_back(theory::disjunction({rests, less(now, next)}));
    property.fair.push_back(theory::disjunction({rests, less(next, now)}));
  }
  const System ranked = make_system(machine, property);
  std::optional<Finding> found =
      by_diagrams(ranked, control_variables(ranked, widest_tracked_bits));
  if (found) found->method = "ranking";
  return found;
}

}  // namespace

std::optional<Finding> by_ranking(const System& system) {
  const Ranks registers = wide_registers(system);
  if (system.target || registers.empty()) return std::nullopt;
  return by_ranks(system, with_distances(registers));
}

std::optional<Finding> by_norms(const System& system) {
  const Ranks registers = wide_registers(system);
  if (system.target || registers.empty()) return std::nullopt;
  for (const auto& norm : norms_of(registers)) {
    if (std::optional<Finding> found = by_ranks(system, {norm})) return found;
  }
  return std::nullopt;
}

}  // namespace stator::prove
