#include "verify/prove/system.h"

#include <algorithm>
#include <unordered_set>

#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::prove {

Terms Property::terms() const {
  Terms all = fair;
  if (target) all.push_back(target);
  all.push_back(constraint);
  return all;
}

System make_system(const testers::Machine& machine, const Property& property) {
  System system{property, machine.cone_of(property.terms())};
  std::unordered_set<Term> stored;
  for (const Register& reg : system.registers) stored.insert(reg.value);
  for (const Term term : subterms_of(system)) {
    if (term.op() == theory::Op::variable && !stored.contains(term)) system.inputs.push_back(term);
  }
  return system;
}

testers::Machine machine_of(const System& system) {
  testers::Machine machine;
  for (const Register& reg : system.registers) machine.define(reg);
  return machine;
}

Terms variables_of(const System& system) {
  Terms variables = system.inputs;
  for (const Register& reg : system.registers) variables.push_back(reg.value);
  return variables;
}

Terms subterms_of(const System& system) {
  Terms roots = system.terms();
  for (const Register& reg : system.registers) roots.push_back(reg.next);
  Terms found;
  std::unordered_set<Term> seen;
  testers::visit_new(roots, seen, [&](Term term) { found.push_back(term); });
  return found;
}

Run::Run(const std::vector<Register>& registers) : registers_(registers) {
  for (const Register& reg : registers) state_[reg.value] = reg.initial;
}

std::vector<Rational> Run::step(theory::Assignment inputs, const Terms& watched) {
  inputs.insert(state_.begin(), state_.end());
  theory::Evaluator values = theory::evaluator_at(std::move(inputs));
  for (const Register& reg : registers_) state_[reg.value] = values(reg.next);
  std::vector<Rational> seen;
  for (const Term term : watched) seen.push_back(values(term));
  return seen;
}

std::optional<Trace> as_run(const System& system, Trace trace) {
  const Terms watched = system.terms();
  Run run(system.registers);
  std::optional<theory::Assignment> at_loop;
  std::vector<bool> was_fair(system.fair.size());
  for (std::size_t step = 0; step < trace.steps.size(); ++step) {
    if (trace.loop_start == step) at_loop = run.state();
    const std::vector<Rational> values = run.step(trace.steps[step], watched);
    if (values.back() == 0) return std::nullopt;
    if (system.target && values[system.fair.size()] != 0) {
      trace.steps.resize(step + 1);
      return trace;
    }
    for (std::size_t i = 0; at_loop && i < was_fair.size(); ++i) {
      if (values[i] != 0) was_fair[i] = true;
    }
  }
  const bool is_fair = std::count(was_fair.begin(), was_fair.end(), false) == 0;
  if (system.target || !is_fair || at_loop != run.state()) return std::nullopt;
  return trace;
}

Trace confirmed(const System& system, Trace trace) {
  std::optional<Trace> run = as_run(system, std::move(trace));
  ensure(run.has_value(), "a counterexample does not hold up when it is run");
  return std::move(run).value_or(Trace());
}

Term Replacer::operator()(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  if (term.args().empty()) return term;
  Terms args;
  for (const Term arg : term.args()) args.push_back((*this)(arg));
  return known_[term] = with_args(term, args);
}

LoopCloser::LoopCloser(const System& original) : system_(original) {
  if (original.target) return;
  testers::Machine machine = machine_of(original);
  remembers_ = theory::fresh_variable(theory::Sort::boolean);
  const Term in_loop = machine.once(remembers_);
  const Term has_begun = machine.delayed(in_loop);
  Terms closes{has_begun};
  for (const Register& reg : original.registers) {
    const Term copy = theory::fresh_variable(reg.value.sort(), reg.value.range());
    machine.define({copy, ite(has_begun, copy, reg.value), reg.initial});
    closes.push_back(equal(copy, reg.value));
  }
  for (const Term fair : original.fair) {
    closes.push_back(machine.delayed(machine.once(theory::conjunction({in_loop, fair}))));
  }
  system_ = make_system(machine, {original.constraint, conjunction(closes)});
}

Trace LoopCloser::original(Trace trace) const {
  if (!remembers_) return trace;
  trace.steps.pop_back();
  trace.loop_start = 0;
  while (trace.steps.at(*trace.loop_start)[remembers_] == 0) ++*trace.loop_start;
  return trace;
}

}  // namespace stator::prove
