// There are two worlds. In one the inputs take any pattern, and the rules of the ports must hold.
// In the other they stay inside their types, and the specification must hold. If a hint can leave
// its type, the guarantees have a third, in which it may.
#include "verify/prove/obligations.h"

#include <fmt/core.h>

#include "logic/theory/projection.h"
#include "logic/theory/walk.h"
#include "verify/prove/objectives.h"
#include "verify/testers/tableau.h"

namespace stator::prove {
namespace {

using testers::Conjunct;
using testers::Tableau;
using theory::conjunction;
using theory::disjunction;

// Past this, to pick one trigger and count from it is cheaper than to remember them all.
constexpr std::int64_t short_delay = 8;

Property reaching(Term target) { return {.target = target}; }

Property for_ever(const Tableau& tableau) { return {tableau.consistent, {}, tableau.fair}; }

// The infinite runs that break a conjunct, or their beginnings if those always tell.
Property breaking(const testers::Scene& scene, const Conjunct& conjunct) {
  if (const testers::Watch watch = make_watch(scene, conjunct, short_delay); watch.is_exact()) {
    return reaching(watch.broken);
  }
  const Tableau tableau = make_tableau(scene, conjunct, true);
  if (tableau.is_cosafety) return {tableau.consistent, tableau.is_discharged};
  return for_ever(tableau);
}

// The finite traces that satisfy a conjunct, or its negation.
Property ending(const testers::Scene& scene, const Conjunct& conjunct, bool is_negated) {
  const Tableau tableau = make_tableau(scene, conjunct, is_negated);
  return {tableau.consistent, tableau.may_end};
}

Property both_properties(const Property& a, const Property& b) {
  return {conjunction({a.constraint, b.constraint}), conjunction({a.target, b.target})};
}

// Satisfiable exactly if the formula, or else its negation, is. A variable that only has to exist
// becomes one more input.
Term without_quantifiers(Term formula, bool is_positive) {
  using theory::Op;
  if (formula.op() == Op::not_) return without_quantifiers(formula.args()[0], !is_positive);
  if (formula.op() == Op::exists && is_positive) {
    return without_quantifiers(formula.args().back(), true);
  }
  if (formula.op() != Op::and_ && formula.op() != Op::or_) {
    const Term plain = theory::eliminate_quantifiers(formula);
    return is_positive ? plain : negation(plain);
  }
  Terms parts;
  for (const Term arg : formula.args()) parts.push_back(without_quantifiers(arg, is_positive));
  return (formula.op() == Op::and_) == is_positive ? conjunction(parts) : disjunction(parts);
}

}  // namespace

World::World(const spec::Spec& spec, const emit::Interface& interface, Cycle cycle)
    : step(std::move(cycle)), scene{spec, interface.ports, step.numbers, machine} {
  for (const Register& reg : step.registers) machine.define(reg);
}

Obligations::Obligations(LiftedDesign& design, LiftedDesign* rival, const spec::Spec& spec,
                         const emit::Interface& interface)
    : design_(design), spec_(spec), interface_(interface) {
  World& wild =
      worlds_.emplace_back(spec, interface, design.cycle(port_variables(Inputs::any), true));
  add_definedness(wild);
  World& lawful =
      worlds_.emplace_back(spec, interface, design.cycle(port_variables(Inputs::legal), true));
  const Terms hinted = port_variables(Inputs::any_hint);
  if (hinted == port_variables(Inputs::legal)) {
    add_assumptions(lawful);
    add_guarantees(lawful);
  } else {
    World& misled = worlds_.emplace_back(spec, interface, design.cycle(hinted, true));
    add_assumptions(misled);
    add_guarantees(misled);
    add_assumptions(lawful);
  }
  add_constraints(lawful);
  if (spec.moore) add_moore_outputs(wild, design.cycle(port_variables(Inputs::any_other), true));
  if (spec.finite) add_finishing(lawful);
  add_output_types(wild);
  add_range_faults(wild);
  add_assumption_faults(lawful);
  add_idle_cycles(wild, design.cycle(port_variables(Inputs::any_other), false));
  if (!spec.objectives.empty()) add_objectives(lawful, rival);
}

Terms Obligations::port_variables(Inputs inputs) const {
  Terms numbers;
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    spec::Variable variable = spec_.variables[i];
    const emit::Port& port = interface_.ports[i];
    if (inputs == Inputs::any_other) variable.name += "'";
    const bool is_legal = inputs == Inputs::legal ||
                          (inputs == Inputs::any_hint && variable.role != spec::Role::hint);
    numbers.push_back(
        testers::port_variable(variable, is_legal ? testers::legal_range(port, variable.type)
                                                  : testers::port_range(port)));
  }
  return numbers;
}

void Obligations::add_definedness(World& world) {
  for (const auto& [port, is_unknown] : world.step.undefined) {
    all_.push_back(
        {"no output is x", "'" + port + "' is x or z", {}, &world, reaching(is_unknown)});
  }
}

// If an idle cycle changes nothing, runs without one reach all the states that there are.
void Obligations::add_idle_cycles(World& world, const Cycle& idle) {
  const auto add = [&](const std::string& failure, Term target, bool is_idle) {
    all_.push_back({"step and step_done", failure, {}, &world, reaching(target), false, !is_idle});
  };
  add("step_done stays low", negation(world.step.step_done), false);
  add("step_done is not low in an idle cycle",
      disjunction({idle.step_done, idle.undefined.at("step_done")}), true);
  const Term was_faulty = world.machine.delayed(world.step.env_fault);
  add("env_fault changes in an idle cycle",
      disjunction({negation(iff(idle.env_fault, was_faulty)), idle.undefined.at("env_fault")}),
      true);
  for (const Register& reg : idle.registers) {
    add("the register " + design_.describe(reg.value) + " changes in an idle cycle",
        negation(equal(reg.value, reg.next)), true);
  }
}

void Obligations::add_output_types(World& world) {
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    const spec::Variable& variable = spec_.variables[i];
    if (variable.role != spec::Role::output) continue;
    all_.push_back({"outputs stay in their types",
                    fmt::format("'{}' is outside {}", variable.name, variable.type.text),
                    variable.place, &world, reaching(negation(is_in_type(world.scene, i)))});
  }
}

void Obligations::add_range_faults(World& world) {
  const Term is_low = negation(world.step.env_fault);
  const Term falls = conjunction({world.machine.delayed(world.step.env_fault), is_low});
  all_.push_back({"env_fault", "env_fault falls with no reset", {}, &world, reaching(falls)});
  for (const spec::Role role : {spec::Role::input, spec::Role::hint}) {
    const bool is_input = role == spec::Role::input;
    Terms inside;
    for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
      if (spec_.variables[i].role == role) inside.push_back(is_in_type(world.scene, i));
    }
    all_.push_back({.claim = "env_fault",
                    .failure = fmt::format("env_fault is low although {} is outside its type",
                                           is_input ? "an input" : "a hint"),
                    .world = &world,
                    .property = reaching(conjunction({negation(conjunction(inside)), is_low}))});
  }
}

void Obligations::add_moore_outputs(World& world, const Cycle& other) {
  for (std::size_t i = 0; i < spec_.variables.size(); ++i) {
    const spec::Variable& variable = spec_.variables[i];
    if (variable.role != spec::Role::output) continue;
    all_.push_back({"outputs read no input of their step",
                    "'" + variable.name + "' depends on the inputs", variable.place, &world,
                    reaching(negation(equal(world.step.numbers[i], other.numbers[i]))), false,
                    false});
  }
}

void Obligations::add_assumptions(World& world) {
  if (spec_.finite) {
    is_running_ = negation(world.machine.delayed(world.machine.once(world.step.finished)));
    assumed_ = {is_running_, world.step.finished};
  }
  bool is_lenient = false;
  for (const spec::Requirement& assumption : spec_.assumptions) {
    for (const Conjunct& conjunct : testers::conjuncts_of(*assumption.formula)) {
      if (spec_.finite) {
        assumed_ = both_properties(assumed_, ending(world.scene, conjunct, false));
        continue;
      }
      const auto lenient = make_lenient_tableau(world.scene, conjunct, short_delay);
      is_lenient = is_lenient || lenient;
      if (lenient && make_lenient_tableau(world.scene, conjunct, testers::longest_delay)) {
        world.has_exact_assumptions = false;
      } else {
        world.assumptions.push_back(for_ever(make_tableau(world.scene, conjunct)));
      }
      world.lenient_assumptions.push_back(lenient ? for_ever(*lenient) : world.assumptions.back());
    }
  }
  if (!is_lenient) world.lenient_assumptions.clear();
}

// A finite trace is judged where it finishes.
void Obligations::add_requirement(World& world, Obligation obligation) {
  obligation.world = &world;
  obligation.is_assuming = !spec_.finite;
  if (spec_.finite) {
    obligation.property = both_properties(obligation.property, assumed_);
    obligation.failure += " in a trace that finishes";
  }
  all_.push_back(std::move(obligation));
}

void Obligations::add_guarantees(World& world) {
  for (const spec::Requirement& each : spec_.guarantees) {
    for (const Conjunct& conjunct : testers::conjuncts_of(*each.formula)) {
      add_requirement(world, {"guarantee " + each.label,
                              "guarantee '" + each.label + "' is violated",
                              each.place,
                              {},
                              spec_.finite ? ending(world.scene, conjunct, true)
                                           : breaking(world.scene, conjunct)});
    }
  }
}

void Obligations::add_constraints(World& world) {
  for (const spec::Requirement& each : spec_.constraints) {
    const bool is_quantified = testers::has_quantifier(*each.formula);
    const Term holds = testers::Values(world.scene)(*each.formula);
    const Term fails = is_quantified ? without_quantifiers(holds, false) : negation(holds);
    add_requirement(world, {"constraint " + each.label,
                            "constraint '" + each.label + "' is violated",
                            each.place,
                            {},
                            reaching(spec_.finite ? world.machine.once(fails) : fails),
                            {},
                            !is_quantified});
  }
}

void Obligations::add_assumption_faults(World& world) {
  const Term fault = world.step.env_fault;
  add_requirement(
      world,
      {"env_fault", "env_fault rises although the assumptions hold", {}, {}, reaching(fault)});
  for (const spec::Requirement& each : spec_.assumptions) {
    for (const Conjunct& conjunct : testers::conjuncts_of(*each.formula)) {
      const Property broken = breaking(world.scene, conjunct);
      if (!broken.target) continue;
      all_.push_back({"env_fault",
                      "env_fault is low although assumption '" + each.label + "' is broken",
                      each.place, &world, both_properties(broken, {is_running_, negation(fault)})});
    }
  }
}

void Obligations::add_finishing(World& world) {
  const Term is_low = negation(world.step.finished);
  all_.push_back({"finished", "the trace never finishes", {}, &world, {is_low}});
  const auto add_late = [&](const Property& satisfied) {
    all_.push_back({"finished",
                    "finished is low although the trace satisfies the specification",
                    {},
                    &world,
                    both_properties(satisfied, {is_low, theory::truth(true)})});
  };
  Property guaranteed = reaching(theory::truth(true));
  for (const spec::Requirement& each : spec_.guarantees) {
    for (const Conjunct& conjunct : testers::conjuncts_of(*each.formula)) {
      guaranteed = both_properties(guaranteed, ending(world.scene, conjunct, false));
    }
  }
  add_late(guaranteed);
  for (const spec::Requirement& each : spec_.assumptions) {
    for (const Conjunct& conjunct : testers::conjuncts_of(*each.formula)) {
      add_late(ending(world.scene, conjunct, true));
    }
  }
}

void Obligations::add_objectives(World& world, LiftedDesign* rival) {
  OptimalityCheck rivalry(world);
  if (rival != nullptr) {
    const std::vector<Obligation> matched =
        rivalry.against(rival->cycle(port_variables(Inputs::legal), true));
    all_.insert(all_.end(), matched.begin(), matched.end());
  }
  if (const std::optional<Obligation> best = rivalry.against_any_move()) all_.push_back(*best);
}

}  // namespace stator::prove
