#include "verify/prove/abstraction.h"

#include <algorithm>
#include <set>

#include "support/diagnostic.h"

namespace stator::prove {
namespace {

using theory::Assignment;

constexpr int lemmas_for_a_step = 16;

System with_goals_stored(System system, Terms& tracked) {
  const auto store = [&](Term& goal) {
    tracked.push_back(theory::fresh_variable(theory::Sort::boolean));
    system.registers.push_back({tracked.back(), goal});
    goal = tracked.back();
  };
  if (system.target) store(system.target);
  std::for_each(system.fair.begin(), system.fair.end(), store);
  return system;
}

// Formulas that together give a term its value. A core may need just one bound of a number.
Terms pins(Term term, const Rational& value) {
  if (term.sort() == theory::Sort::boolean) return {value != 0 ? term : negation(term)};
  return {less_equal(term, theory::number(value)), less_equal(theory::number(value), term)};
}

}  // namespace

Terms control_variables(const System& system, int most_bits, int input_bits) {
  std::set<Term> control;
  for (const Term input : system.inputs) {
    const bool is_narrow = has_bits(input) && bits_of(input) <= input_bits;
    if (input.sort() == theory::Sort::boolean || is_narrow) control.insert(input);
  }
  for (const Register& reg : system.registers) {
    if (bits_of(reg.value) <= most_bits) control.insert(reg.value);
  }
  const auto is_control = [&](Term part) {
    return part.sort() == theory::Sort::boolean || control.contains(part);
  };
  for (std::size_t before = 0; before != control.size();) {
    before = control.size();
    for (const Register& reg : system.registers) {
      if (reg.value.sort() == theory::Sort::boolean) continue;
      const Terms parts = ingredients_of(reg.next);
      if (!std::all_of(parts.begin(), parts.end(), is_control)) control.erase(reg.value);
    }
  }
  return {control.begin(), control.end()};
}

Abstraction::Abstraction(const System& system, Terms tracked)
    : system_(with_goals_stored(system, tracked)),
      circuit_(system_, tracked),
      signals_(find_signals()),
      graph_(circuit_) {
  if (has_atoms()) solver_.add(system_.constraint);
}

bool Abstraction::tracks_all_registers() const {
  return std::all_of(system_.registers.begin(), system_.registers.end(),
                     [&](const Register& reg) { return circuit_.is_tracked(reg.value); });
}

// The atoms, and all that is tracked and that they depend on.
Terms Abstraction::find_signals() {
  std::set<Term> signals;
  for (std::size_t i = 0; i < circuit_.atoms().size(); ++i) {
    const Term atom = circuit_.atoms()[i];
    signals.insert(atom);
    for (const Term part : ingredients_of(atom)) {
      if (!circuit_.reads_tracked(part)) continue;
      signals.insert(part);
      if (part.sort() == theory::Sort::boolean) circuit_.formula(part);
    }
  }
  return {signals.begin(), signals.end()};
}

Rational Abstraction::value_at(const bdd& point, Term term) {
  return circuit_.value(term, [&](Literal bit) { return !is_empty(point & graph_.function(bit)); });
}

Abstraction::Claims Abstraction::claims_of_states(const bdd& from, const bdd& to) {
  Claims claims;
  const auto claim = [&](Term formula, const bdd& set) {
    claims.try_emplace(formula, bddtrue).first->second &= set;
  };
  for (const Register& reg : system_.registers) {
    if (!circuit_.is_tracked(reg.value)) continue;
    for (const Term pin : pins(reg.value, value_at(from, reg.value))) claim(pin, set_of(pin));
    const Rational after = value_at(to, reg.value);
    const Terms of_next = pins(reg.next, after);
    const Terms of_value = pins(reg.value, after);
    for (std::size_t i = 0; i < of_next.size(); ++i) {
      claim(of_next[i], graph_.later(set_of(of_value[i])));
    }
  }
  return claims;
}

Abstraction::Claims Abstraction::claims_of_signals(const bdd& step) {
  Claims claims;
  for (const Term signal : signals_) {
    for (const Term pin : pins(signal, value_at(step, signal))) claims[pin] = set_of(pin);
  }
  return claims;
}

bool Abstraction::can_hold(const Claims& claims) {
  Terms formulas;
  for (const auto& [formula, set] : claims) formulas.push_back(formula);
  return solver_.check(formulas);
}

// Forbids as few of the claims as cannot hold together.
void Abstraction::learn(const Claims& claims) {
  ensure(!can_hold(claims), "the diagrams and the solver disagree about a step");
  Terms core = solver_.core();
  for (std::size_t i = core.size(); i-- > 0;) {
    Terms fewer = core;
    fewer.erase(fewer.begin() + i);
    if (!solver_.check(fewer)) core = std::move(fewer);
  }
  bdd steps = bddtrue;
  for (const Term formula : core) steps &= claims.at(formula);
  graph_.forbid(steps);
}

std::optional<Assignment> Abstraction::realise(const bdd& from, const bdd& to) {
  bdd step = graph_.one_step(from, to);
  if (is_empty(step)) return std::nullopt;
  if (signals_.empty()) {
    Assignment inputs;
    for (const Term input : system_.inputs) inputs[input] = value_at(step, input);
    return inputs;
  }
  const Claims states = claims_of_states(from, to);
  if (can_hold(states)) return solver_.model(system_.inputs);
  for (int i = 0; i < lemmas_for_a_step && !is_empty(step); ++i) {
    learn(claims_of_signals(step));
    step = graph_.one_step(from, to);
  }
  if (!is_empty(step)) learn(states);
  return std::nullopt;
}

}  // namespace stator::prove
