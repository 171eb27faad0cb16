#include "verify/prove/discharge.h"

#include <algorithm>
#include <list>
#include <unordered_set>

#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

Quest assuming(Quest quest, const std::vector<Quest>& assumptions) {
  for (const Quest& each : assumptions) {
    quest.constraint = theory::conjunction({quest.constraint, each.constraint});
    if (!quest.target) quest.fair.insert(quest.fair.end(), each.fair.begin(), each.fair.end());
  }
  return quest;
}

// Those that share a variable with the quest, or with another that does.
std::vector<Quest> related_assumptions(const World& world, const Quest& quest) {
  std::unordered_set<Term> read;
  for (const Term variable : variables_of(make_system(world.machine, quest))) read.insert(variable);
  std::list<std::pair<Quest, Terms>> others;
  for (const Quest& each : world.assumptions) {
    others.emplace_back(each, variables_of(make_system(world.machine, each)));
  }
  std::vector<Quest> related;
  const auto takes = [&](const std::pair<Quest, Terms>& other) {
    const Terms& variables = other.second;
    const auto is_read = [&](Term variable) { return read.contains(variable); };
    if (std::none_of(variables.begin(), variables.end(), is_read)) return false;
    read.insert(variables.begin(), variables.end());
    related.push_back(other.first);
    return true;
  };
  while (others.remove_if(takes) > 0) continue;
  return related;
}

// The infinite runs that meet the target on their way. From there on only the assumptions matter,
// so the registers that those do not read stand still, and a loop closes sooner.
System continued(const World& world, const Quest& quest) {
  const Quest assumed = assuming({}, world.assumptions);
  std::unordered_set<Term> moving;
  for (const Register& reg : world.machine.cone_of(assumed.terms())) moving.insert(reg.value);
  observer::Machine machine = world.machine;
  const Term was_hit = theory::fresh_variable(theory::Sort::boolean);
  machine.define({was_hit, theory::disjunction({was_hit, quest.target})});
  for (Register reg : world.machine.cone_of(quest.terms())) {
    if (moving.contains(reg.value)) continue;
    reg.next = ite(was_hit, reg.value, reg.next);
    machine.define(reg);
  }
  const Quest onwards{theory::disjunction({was_hit, quest.constraint}), {}, {was_hit}};
  return make_system(machine, assuming(onwards, world.assumptions));
}

}  // namespace

std::optional<Finding> discharge(const Obligation& obligation, Effort effort) {
  const World& world = *obligation.world;
  const Quest& quest = obligation.quest;
  if (!obligation.is_assuming || world.assumptions.empty()) {
    return search(make_system(world.machine, quest), effort);
  }
  const std::vector<Quest> related = related_assumptions(world, quest);
  std::optional<Finding> found =
      search(make_system(world.machine, assuming(quest, related)), effort);
  if (!found || !found->trace) return found;
  if (quest.target) return search(continued(world, quest), effort);
  if (related.size() == world.assumptions.size()) return found;
  return search(make_system(world.machine, assuming(quest, world.assumptions)), effort);
}

}  // namespace stator::prove
