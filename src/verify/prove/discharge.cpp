#include "verify/prove/discharge.h"

#include <algorithm>
#include <list>
#include <unordered_set>

#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

Property assuming(Property property, const std::vector<Property>& assumptions) {
  for (const Property& each : assumptions) {
    property.constraint = theory::conjunction({property.constraint, each.constraint});
    if (!property.target)
      property.fair.insert(property.fair.end(), each.fair.begin(), each.fair.end());
  }
  return property;
}

// Those that share a variable with the property, or with another that does.
std::vector<Property> related_assumptions(const World& world, const Property& property) {
  std::unordered_set<Term> read;
  for (const Term variable : variables_of(make_system(world.machine, property)))
    read.insert(variable);
  std::list<std::pair<Property, Terms>> others;
  for (const Property& each : world.assumptions) {
    others.emplace_back(each, variables_of(make_system(world.machine, each)));
  }
  std::vector<Property> related;
  const auto takes = [&](const std::pair<Property, Terms>& other) {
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
System continued(const World& world, const Property& property) {
  const Property assumed = assuming({}, world.assumptions);
  std::unordered_set<Term> moving;
  for (const Register& reg : world.machine.cone_of(assumed.terms())) moving.insert(reg.value);
  testers::Machine machine = world.machine;
  const Term was_hit = theory::fresh_variable(theory::Sort::boolean);
  machine.define({was_hit, theory::disjunction({was_hit, property.target})});
  for (Register reg : world.machine.cone_of(property.terms())) {
    if (moving.contains(reg.value)) continue;
    reg.next = ite(was_hit, reg.value, reg.next);
    machine.define(reg);
  }
  const Property onwards{theory::disjunction({was_hit, property.constraint}), {}, {was_hit}};
  return make_system(machine, assuming(onwards, world.assumptions));
}

}  // namespace

std::optional<Finding> discharge(const Obligation& obligation, Effort effort) {
  const World& world = *obligation.world;
  const Property& property = obligation.property;
  if (!obligation.is_assuming || world.assumptions.empty()) {
    return search(make_system(world.machine, property), effort);
  }
  const std::vector<Property> related = related_assumptions(world, property);
  std::optional<Finding> found =
      search(make_system(world.machine, assuming(property, related)), effort);
  if (!found || !found->trace) return found;
  if (property.target) return search(continued(world, property), effort);
  if (related.size() == world.assumptions.size()) return found;
  return search(make_system(world.machine, assuming(property, world.assumptions)), effort);
}

}  // namespace stator::prove
