#include "verify/prove/ranking.h"

#include <algorithm>

#include "logic/theory/walk.h"
#include "verify/prove/refinement.h"

namespace stator::prove {
namespace {

constexpr int widest_tracked_bits = 6;
constexpr std::size_t most_ranks = 10;

// Each as its value now and in the next step.
std::vector<std::pair<Term, Term>> ranks_of(const System& system, const Terms& tracked) {
  std::vector<std::pair<Term, Term>> ranks;
  for (const Register& reg : system.registers) {
    if (std::count(tracked.begin(), tracked.end(), reg.value) == 0) {
      ranks.emplace_back(reg.value, reg.next);
    }
  }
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

}  // namespace

std::optional<Finding> by_ranking(const System& system) {
  if (system.target) return std::nullopt;
  const auto ranks = ranks_of(system, control_variables(system, widest_tracked_bits));
  if (ranks.empty()) return std::nullopt;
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

}  // namespace stator::prove
