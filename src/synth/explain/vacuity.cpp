// The warnings that a "yes" came too cheaply.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "frontend/spec/builder.h"
#include "logic/theory/solver.h"
#include "support/limits.h"
#include "synth/abstraction/lower.h"
#include "synth/explain/exposure.h"
#include "synth/explain/formulas.h"
#include "synth/explain/warnings.h"
#include "synth/explain/witness.h"

namespace stator::explain {

namespace {

using spec::ExprPtr;

void name_impossible_assumptions(const spec::Spec& spec, Inquiry& inquiry) {
  const Requirements core = minimal_core(spec.assumptions, [&](const Requirements& rest) {
                              return opposite(inquiry.satisfiable(spec, rest));
                            }).members;
  warn(core.size() == 1
           ? fmt::format("the assumption {} cannot hold", quoted_labels(core))
           : fmt::format("the assumptions {} cannot hold together", quoted_labels(core)),
       core.back().place, "so any controller will do, whatever the guarantees say");
}

bool relies_on(const Requirements& assumptions, const spec::Spec& spec, Inquiry& inquiry) {
  spec::Spec without = spec;
  for (const spec::Requirement& each : assumptions) {
    std::erase_if(without.assumptions,
                  [&](const spec::Requirement& other) { return other.label == each.label; });
  }
  return inquiry.realizable(without) == Answer::no;
}

void warn_of_breakable_assumptions(const spec::Spec& spec, Inquiry& inquiry) {
  const Requirements core = minimal_core(spec.assumptions, [&](const Requirements& rest) {
                              return inquiry.breakable(spec, rest);
                            }).members;
  const std::string which =
      fmt::format("the assumption{} {}", core.size() == 1 ? "" : "s", quoted_labels(core));
  if (relies_on(core, spec, inquiry)) {
    warn("the controller wins by breaking " + which, core[0].place,
         "an assumption should be one that the environment can keep, whatever the outputs are");
  } else {
    warn("the controller can break " + which, core[0].place,
         "that would release it from every guarantee");
  }
}

void warn_of_exposed_assumptions(const spec::Spec& spec, Inquiry& inquiry) {
  for (const spec::Requirement& assumption : spec.assumptions) {
    if (outputs_can_decide(assumption.formula, spec, inquiry) &&
        relies_on({assumption}, spec, inquiry)) {
      warn(fmt::format("the controller may win by breaking the assumption '{}'", assumption.label),
           assumption.place,
           "after some inputs the outputs decide whether it holds; should it be a guarantee?");
    }
  }
}

// False if the controller need not meet the guarantees at all.
bool check_assumptions(const spec::Spec& spec, Inquiry& inquiry) {
  if (spec.assumptions.empty()) return true;
  if (inquiry.breakable(spec, spec.assumptions) != Answer::yes) {
    warn_of_exposed_assumptions(spec, inquiry);
    return true;
  }
  if (inquiry.satisfiable(spec, spec.assumptions) == Answer::no) {
    name_impossible_assumptions(spec, inquiry);
  } else {
    warn_of_breakable_assumptions(spec, inquiry);
  }
  return false;
}

// The p of each conjunct G (p -> ...) that is written at one place. A `forall` makes several.
struct Trigger {
  std::size_t guarantee = 0;
  std::vector<ExprPtr> premises;
  bool has_witness = false;  // a trace that keeps the assumptions and meets a premise

  ExprPtr sometime() const {
    return spec::make_expr(spec::Op::eventually, {spec::make_expr(spec::Op::or_, premises)});
  }
};

std::vector<Trigger> triggers_in(const spec::Spec& spec) {
  std::vector<Trigger> triggers;
  for (std::size_t i = 0; i < spec.guarantees.size(); ++i) {
    std::map<std::size_t, Trigger> by_place;
    for (const ExprPtr& part : conjuncts(spec.guarantees[i].formula)) {
      if (part->op != spec::Op::always || part->args[0]->op != spec::Op::implies) continue;
      const ExprPtr& premise = part->args[0]->args[0];
      if (spec::is_constant(premise)) continue;  // switched off by a constant, on purpose
      by_place.try_emplace(part->args[0]->place.offset, Trigger{i})
          .first->second.premises.push_back(premise);
    }
    for (auto& [offset, trigger] : by_place) triggers.push_back(std::move(trigger));
  }
  return triggers;
}

class TriggerCheck {
 public:
  TriggerCheck(const spec::Spec& spec, Inquiry& inquiry, bool is_thorough)
      : spec_(spec), inquiry_(inquiry), is_thorough_(is_thorough), triggers_(triggers_in(spec)) {}

  void run() {
    if (triggers_.empty()) return;
    look_for_witnesses();
    std::string causes(triggers_.size(), none);
    if (!std::ranges::all_of(triggers_, &Trigger::has_witness)) {
      causes = inquiry_.attempt([this] { return causes_in_one_step(); }).value_or(causes);
    }
    for (std::size_t i = 0; i < triggers_.size(); ++i) {
      const Trigger& trigger = triggers_[i];
      const char cause = causes[i] != none ? causes[i] : cause_over_time(trigger);
      if (cause == none) continue;
      warn(fmt::format("the guarantee '{}' is never triggered{}",
                       spec_.guarantees[trigger.guarantee].label,
                       conjuncts(spec_.guarantees[trigger.guarantee].formula).size() >
                               trigger.premises.size()
                           ? " here"
                           : ""),
           trigger.premises[0]->place,
           cause == itself        ? "this condition can never hold"
           : cause == assumptions ? "the assumptions rule this condition out"
                                  : "the other guarantees rule this condition out");
    }
  }

 private:
  static constexpr char none = '-', itself = 'i', assumptions = 'a', guarantees = 'g';

  void look_for_witnesses() {
    std::vector<ExprPtr> goals;
    goals.reserve(triggers_.size());
    for (const Trigger& trigger : triggers_) goals.push_back(trigger.sometime());
    const std::vector<bool> found = find_witnesses(spec_, spec_.assumptions, goals);
    for (std::size_t i = 0; i < found.size(); ++i) triggers_[i].has_witness = found[i];
  }

  // One character for each trigger.
  std::string causes_in_one_step() const {
    abstraction::Lowering lowering(spec_);
    theory::Terms assumed;
    for (const ExprPtr& each : invariants(spec_.assumptions))
      assumed.push_back(lowering.term(*each));
    theory::Solver free(theory::Solver::Effort::light), bound(theory::Solver::Effort::light);
    bound.add(conjunction(assumed));
    std::string causes;
    for (const Trigger& trigger : triggers_) {
      const auto is_ruled_out = [&](theory::Solver& solver) {
        return std::none_of(
            trigger.premises.begin(), trigger.premises.end(),
            [&](const ExprPtr& p) { return p->is_temporal || solver.check({lowering.term(*p)}); });
      };
      causes += trigger.has_witness || !is_ruled_out(bound) ? none
                : is_ruled_out(free)                        ? itself
                                                            : assumptions;
    }
    return causes;
  }

  bool has_temporal_assumption() const {
    std::size_t parts = 0;
    for (const spec::Requirement& each : spec_.assumptions) parts += conjuncts(each.formula).size();
    return parts > invariants(spec_.assumptions).size();
  }

  char cause_over_time(const Trigger& trigger) {
    const ExprPtr any = spec::make_expr(spec::Op::or_, trigger.premises);
    const bool needs_time = any->is_temporal || has_temporal_assumption();
    if (!inquiry_.has_time() || !(needs_time || is_thorough_)) return none;
    const spec::Requirement sometime{"trigger", true, trigger.sometime()};
    Requirements context = spec_.assumptions;
    context.push_back(sometime);
    if (!trigger.has_witness && inquiry_.satisfiable(spec_, context) == Answer::no) {
      return inquiry_.satisfiable(spec_, {sometime}) == Answer::no ? itself : assumptions;
    }
    // These questions are nearly the same for each trigger, so one that was too hard ends them.
    if (!is_thorough_ || inquiry_.was_hurried() || !reads_role(any, spec_, spec::Role::output))
      return none;
    for (std::size_t i = 0; i < spec_.guarantees.size(); ++i) {
      if (i != trigger.guarantee) context.push_back(spec_.guarantees[i]);
    }
    return inquiry_.satisfiable(spec_, context) == Answer::no ? guarantees : none;
  }

  const spec::Spec& spec_;
  Inquiry& inquiry_;
  bool is_thorough_;
  std::vector<Trigger> triggers_;
};

}  // namespace

void warn_of_impossible_assumptions(const spec::Spec& spec, Inquiry& inquiry) {
  if (spec.assumptions.empty() || inquiry.satisfiable(spec, spec.assumptions) != Answer::no) return;
  name_impossible_assumptions(spec, inquiry);
}

void warn_of_vacuity(const spec::Spec& spec, Inquiry& inquiry, bool is_thorough) {
  const Stage stage("looking for a cheap win");
  if (check_assumptions(spec, inquiry)) TriggerCheck(spec, inquiry, is_thorough).run();
}

}  // namespace stator::explain
