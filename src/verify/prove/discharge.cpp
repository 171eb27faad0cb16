#include "verify/prove/discharge.h"

#include <algorithm>
#include <list>
#include <unordered_set>

#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

constexpr std::size_t long_prefix = 100;  // steps that are not worth finding a second time

Property assuming(Property property, const std::vector<Property>& assumptions) {
  for (const Property& each : assumptions) {
    property.constraint = theory::conjunction({property.constraint, each.constraint});
    if (!property.target)
      property.fair.insert(property.fair.end(), each.fair.begin(), each.fair.end());
  }
  return property;
}

// Those that share a variable with the property, or with another that does.
std::vector<Property> related_assumptions(const World& world, const Property& property,
                                          const std::vector<Property>& assumptions) {
  std::unordered_set<Term> read;
  for (const Term variable : variables_of(make_system(world.machine, property)))
    read.insert(variable);
  std::list<std::pair<Property, Terms>> others;
  for (const Property& each : assumptions) {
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

// The run sought, if it can begin with the steps that have been found.
std::optional<Finding> prolonged(const System& system, Finding found, Effort effort) {
  Trace trace = found.trace.value_or(Trace());
  Run run(system.registers);
  for (const theory::Assignment& step : trace.steps) {
    if (run.step(step, {system.constraint})[0] == 0) return std::nullopt;
  }
  System rest = system;
  for (Register& reg : rest.registers) reg.initial = run.state().at(reg.value);
  const std::optional<Trace> loop = search(rest, effort).value_or(Finding()).trace;
  if (!loop) return std::nullopt;
  trace.loop_start = trace.steps.size() + loop->loop_start.value_or(0);
  trace.steps.insert(trace.steps.end(), loop->steps.begin(), loop->steps.end());
  found.trace = confirmed(system, trace);
  return found;
}

}  // namespace

std::optional<Finding> discharge(const Obligation& obligation, Effort effort) {
  const World& world = *obligation.world;
  const Property& property = obligation.property;
  if (obligation.is_assuming && !world.lenient_assumptions.empty()) {
    const std::vector<Property> lenient =
        related_assumptions(world, property, world.lenient_assumptions);
    std::optional<Finding> found =
        search(make_system(world.machine, assuming(property, lenient)), effort);
    if (found && !found->trace) return found;
    if (!world.has_exact_assumptions) return std::nullopt;
  }
  if (!obligation.is_assuming || world.assumptions.empty()) {
    return search(make_system(world.machine, property), effort);
  }
  const std::vector<Property> related = related_assumptions(world, property, world.assumptions);
  std::optional<Finding> found =
      search(make_system(world.machine, assuming(property, related)), effort);
  if (!found || !found->trace) return found;
  if (property.target) {
    const System endless = continued(world, property);
    const bool is_long = found->trace->steps.size() >= long_prefix;
    found = is_long ? prolonged(endless, *found, Effort::brief) : std::nullopt;
    return found ? found : search(endless, effort);
  }
  if (related.size() == world.assumptions.size()) return found;
  return search(make_system(world.machine, assuming(property, world.assumptions)), effort);
}

}  // namespace stator::prove
