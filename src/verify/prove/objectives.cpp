#include "verify/prove/objectives.h"

#include <fmt/core.h>

#include "frontend/spec/print.h"
#include "logic/theory/walk.h"
#include "verify/prove/prove.h"
#include "verify/testers/tableau.h"

namespace stator::prove {
namespace {

using theory::conjunction;

// The move breaks nothing that can be seen in this step.
Term is_safe_move(const testers::Scene& scene) {
  Terms kept;
  for (std::size_t i = 0; i < scene.ports.size(); ++i) kept.push_back(is_in_type(scene, i));
  for (const spec::Requirement& each : scene.spec.guarantees) {
    for (const testers::Conjunct& conjunct : testers::conjuncts_of(*each.formula)) {
      kept.push_back(negation(make_watch(scene, conjunct).broken));
    }
  }
  for (const spec::Requirement& each : scene.spec.constraints) {
    if (testers::has_quantifier(*each.formula)) continue;
    kept.push_back(testers::Values(scene)(*each.formula));
  }
  return conjunction(kept);
}

}  // namespace

// The observers judge any move, but remember the one that the design made.
OptimalityCheck::OptimalityCheck(World& world) : world_(world), move_(world.step.numbers) {
  const spec::Spec& spec = world.scene.spec;
  for (std::size_t i = 0; i < move_.size(); ++i) {
    const emit::Port& port = world.scene.ports[i];
    if (port.is_output()) {
      move_[i] = theory::fresh_variable(move_[i].sort(), testers::port_range(port));
    }
  }
  testers::Machine machine;
  const testers::Scene scene{spec, world.scene.ports, move_, machine};
  is_safe_ = is_safe_move(scene);
  Terms roots{is_safe_};
  testers::Values values(scene);
  for (const spec::Objective& objective : spec.objectives) {
    scores_.push_back({scaled(objective.maximize ? -1 : 1, values(*objective.term)),
                       objective.when ? values(*objective.when) : theory::truth(true),
                       objective.within.value_or(0)});
    roots.insert(roots.end(), {scores_.back().value, scores_.back().counts});
  }
  for (Register reg : machine.cone_of(roots)) {
    reg.next = with_outputs(reg.next, world.step.numbers);
    world.machine.define(reg);
  }
}

Term OptimalityCheck::with_outputs(Term term, const Terms& numbers) const {
  Replacer replacer;
  for (std::size_t i = 0; i < move_.size(); ++i) replacer.set(move_[i], numbers[i]);
  return replacer(term);
}

Terms OptimalityCheck::is_better(const Terms& numbers) const {
  Terms verdicts;
  Term is_tied = theory::truth(true);
  for (const Score& score : scores_) {
    const Term own = with_outputs(score.value, world_.step.numbers);
    const Term loss = own - with_outputs(score.value, numbers);
    const Term tolerance = theory::number(score.tolerance);
    verdicts.push_back(conjunction({is_tied, score.counts, less(tolerance, loss)}));
    is_tied = conjunction({is_tied, implies(score.counts, less_equal(abs(loss), tolerance))});
  }
  return verdicts;
}

std::optional<Obligation> OptimalityCheck::against_any_move() const {
  for (const spec::Variable& variable : world_.scene.spec.variables) {
    const spec::Type& type = variable.type;
    const bool is_finite = type.lo && type.hi && type.kind != spec::Kind::real;
    if (variable.role == spec::Role::output && !is_finite) return std::nullopt;
  }
  const Term has_finished = world_.machine.delayed(world_.machine.once(world_.step.finished));
  return Obligation{
      .claim = optimal_claim,
      .failure = "a better move breaks nothing at once",
      .world = &world_,
      .property = {negation(theory::disjunction({world_.step.env_fault, has_finished})),
                   conjunction({is_safe_, theory::disjunction(is_better(move_))})},
      .is_optional = true};
}

std::vector<Obligation> OptimalityCheck::against(const Cycle& rival) {
  testers::Machine& machine = world_.machine;
  for (const Register& reg : rival.registers) machine.define(reg);
  Terms goes_on{negation(rival.finished)};
  for (std::size_t i = 0; i < move_.size(); ++i) {
    goes_on.push_back(equal(rival.numbers[i], world_.step.numbers[i]));
  }
  const Term has_ended = machine.delayed(negation(conjunction(goes_on)));
  const Term is_comparable = negation(theory::disjunction({has_ended, rival.env_fault}));
  const spec::Spec& spec = world_.scene.spec;
  std::vector<Obligation> obligations;
  for (const Term is_beaten : is_better(rival.numbers)) {
    const spec::Objective& objective = spec.objectives[obligations.size()];
    obligations.push_back(
        {"objectives are met as well as by the unedited Verilog",
         fmt::format("objective '{} {}' is missed", objective.maximize ? "maximize" : "minimize",
                     spec::to_text(*objective.term, spec)),
         objective.place,
         &world_,
         {is_comparable, is_beaten}});
  }
  return obligations;
}

}  // namespace stator::prove
