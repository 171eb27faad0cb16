#include "backend/rtl_monitor/flags.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/rtl_monitor/timed_watch.h"
#include "logic/theory/walk.h"

namespace stator::rtl_monitor {
namespace {

using theory::conjunction;
using theory::disjunction;
using theory::Term;
using theory::Terms;

// A remark for the legend.
std::string coverage_of(const TimedWatch& timed) {
  const testers::Watch& watch = timed.watch;
  if (timed.spacing > 0 && !watch.is_partial && !watch.broken.is_false()) {
    return fmt::format(" ({}, except where a trigger returns within {} steps)",
                       watch.is_live ? "its safety part" : "watched", timed.spacing);
  }
  if (!watch.is_live && !watch.is_partial) return {};
  if (watch.broken.is_false()) return watch.is_live ? " (liveness: not watched)" : " (not watched)";
  return watch.is_partial ? " (watched in part)" : " (its safety part)";
}

class FlagMaker {
 public:
  FlagMaker(const spec::Spec& spec, const std::vector<emit::Port>& ports)
      : scene_{spec, ports, {}, machine_, &names_} {
    for (std::size_t i = 0; i < ports.size(); ++i) {
      const emit::Port& port = ports[i];
      scene_.numbers.push_back(
          testers::port_variable(spec.variables[i], testers::port_range(port)));
      design_.ports.push_back({port.name, spec::Role::input, port.width, port.is_signed, port.scale,
                               scene_.numbers[i]});
    }
    if (!spec.finite) return;
    const Term finished = theory::fresh_variable(theory::Sort::boolean);
    design_.ports.push_back({.name = "finished", .variable = finished});
    is_running_ = negation(remember("has_finished", finished));
    owners_[is_running_.args()[0]] = "";
  }

  Flags make() && {
    const spec::Spec& spec = scene_.spec;
    const Term assumed = watch_all("assume", spec.assumptions);
    const Term excuse = disjunction({assumed, watch_types(false)});
    const Term guaranteed = watch_all("guarantee", spec.guarantees);
    const Term failed = disjunction({guaranteed, watch_all("constrain", spec.constraints)});
    const Term excused = remember("was_excused", excuse);
    const Term blamed = conjunction({failed, negation(excuse), negation(excused)});
    names_.emplace(excuse, "environment_fails");
    names_.emplace(blamed, "controller_fails");
    const Term violated = remember("was_violated", disjunction({blamed, watch_types(true)}));
    flags_.insert(flags_.begin(), {violated, excused});
    for (const Term flag : flags_) {
      design_.ports.push_back({.role = spec::Role::output,
                               .variable = theory::fresh_variable(theory::Sort::boolean),
                               .function = flag});
    }
    add_registers();
    return {std::move(design_), std::move(legend_)};
  }

 private:
  // A register that rises after the step in which `event` holds, and stays high.
  Term remember(const std::string& name, Term event) {
    if (event.is_false()) return event;
    const Term flag = theory::fresh_variable(theory::Sort::boolean);
    machine_.define({flag, disjunction({flag, event}), 0, name});
    return flag;
  }

  void add_flag(const std::string& name, const std::string& meaning, Term event) {
    names_.emplace(event, name + "_fails");
    for (const testers::Register& reg : machine_.cone_of({event})) {
      owners_.emplace(reg.value, name + "_");
    }
    flags_.push_back(remember(name + "_broken", event));
    legend_.push_back(meaning);
  }

  TimedWatch watch(const spec::Expr& formula, bool is_constraint) {
    if (testers::has_quantifier(formula)) return {{theory::truth(false), false, true}};
    if (is_constraint) return {make_watch(scene_, {&formula, true, true})};
    TimedWatch whole{{theory::truth(false)}};
    for (const testers::Conjunct& conjunct : testers::conjuncts_of(formula)) {
      const std::optional<TimedWatch> timed = make_timed_watch(scene_, history_, conjunct);
      const testers::Watch part = timed ? timed->watch : make_watch(scene_, conjunct);
      whole.watch.broken = disjunction({whole.watch.broken, part.broken});
      whole.watch.is_live |= part.is_live;
      whole.watch.is_partial |= part.is_partial;
      if (timed) whole.spacing = std::max(whole.spacing, timed->spacing);
    }
    return whole;
  }

  Term watch_all(const std::string& word, const std::vector<spec::Requirement>& requirements) {
    Terms events;
    for (const spec::Requirement& each : requirements) {
      const TimedWatch found = watch(*each.formula, word == "constrain");
      events.push_back(conjunction({is_running_, found.watch.broken}));
      add_flag(each.label, word + " " + each.label + coverage_of(found), events.back());
    }
    return disjunction(events);
  }

  Term watch_types(bool of_outputs) {
    Terms inside;
    for (std::size_t i = 0; i < scene_.ports.size(); ++i) {
      if (scene_.ports[i].is_output() == of_outputs) inside.push_back(is_in_type(scene_, i));
    }
    const Term outside = negation(conjunction(inside));
    const std::string side = of_outputs ? "output" : "input";
    add_flag(side + "_range", "the types of the " + side + "s", outside);
    return outside;
  }

  // Each takes its suggested name. No identifier has a space, so none is a port's.
  void add_registers() {
    const std::vector<testers::Register> registers = machine_.cone_of(flags_);
    theory::Substitution named;
    std::map<std::string, int> counts;
    for (const testers::Register& reg : registers) {
      const std::string stem = owners_[reg.value] + reg.name;
      const int count = ++counts[stem];
      const std::string name = stem + " " + (count == 1 ? "" : std::to_string(count));
      named[reg.value] = theory::variable(name, reg.value.sort(), reg.value.range());
    }
    for (const testers::Register& reg : registers) {
      design_.registers.push_back(
          {named[reg.value], substitute(reg.next, named), reg.initial.get_num()});
    }
    for (const auto& [term, name] : names_) {
      const Term renamed = substitute(term, named);
      if (!renamed.args().empty()) design_.names.emplace(renamed, name);
    }
    for (circuit::DesignPort& port : design_.ports) {
      if (port.function) port.function = substitute(port.function, named);
    }
  }

  testers::Machine machine_;
  History history_{machine_};
  std::map<Term, std::string> names_;   // of formulas and numbers
  std::map<Term, std::string> owners_;  // of registers: the first requirement to read each
  testers::Scene scene_;
  Term is_running_ = theory::truth(true);
  circuit::Design design_;
  Terms flags_;
  std::vector<std::string> legend_;
};

}  // namespace

Flags make_flags(const spec::Spec& spec, const std::vector<emit::Port>& ports) {
  return FlagMaker(spec, ports).make();
}

}  // namespace stator::rtl_monitor
