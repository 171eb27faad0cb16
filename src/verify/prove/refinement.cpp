#include "verify/prove/refinement.h"

#include <algorithm>
#include <map>
#include <set>

#include "support/diagnostic.h"
#include "verify/prove/induction.h"
#include "verify/prove/paths.h"

namespace stator::prove {
namespace {

using theory::Assignment;

constexpr int lemmas_for_a_step = 16;

// The same property over states and not steps: each goal is a register, which rises a step later.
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

class Refiner {
 public:
  Refiner(const System& system, Terms tracked)
      : system_(with_goals_stored(system, tracked)),
        circuit_(system_, tracked),
        signals_(find_signals()),
        graph_(circuit_) {
    if (!signals_.empty()) solver_.add(system_.constraint);
  }

  std::optional<Finding> run() {
    const std::string method = signals_.empty() ? "diagrams" : "refinement";
    while (const std::optional<Path> path = search()) {
      Trace trace{.loop_start = path->loop_start};
      for (std::size_t i = 0; i + 1 < path->states.size(); ++i) {
        const std::optional<Assignment> inputs = realise(path->states[i], path->states[i + 1]);
        if (inputs) trace.steps.push_back(*inputs);
      }
      if (trace.steps.size() + 1 < path->states.size()) continue;
      const auto is_tracked = [&](const Register& reg) { return circuit_.is_tracked(reg.value); };
      if (std::all_of(system_.registers.begin(), system_.registers.end(), is_tracked)) {
        return Finding{trace, method};
      }
      const std::optional<Trace> whole = realise_whole(*path);
      return whole ? std::optional(Finding{whole, method}) : std::nullopt;
    }
    return Finding{{}, method};
  }

 private:
  // The atoms, and all that is tracked and that they depend on.
  Terms find_signals() {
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

  bdd set_of(Term formula) { return graph_.function(circuit_.formula(formula)); }

  Rational value_at(const bdd& point, Term term) {
    return circuit_.value(term,
                          [&](Literal bit) { return !is_empty(point & graph_.function(bit)); });
  }

  std::optional<Path> search() {
    if (system_.target) return find_path(graph_, set_of(system_.target));
    std::vector<bdd> fair;
    for (const Term goal : system_.fair) fair.push_back(set_of(goal));
    return find_lasso(graph_, fair);
  }

  // What a step says, as formulas and as the sets of steps in which they hold.
  using Claims = std::map<Term, bdd>;

  Claims claims_of_states(const bdd& from, const bdd& to) {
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

  Claims claims_of_signals(const bdd& step) {
    Claims claims;
    for (const Term signal : signals_) {
      for (const Term pin : pins(signal, value_at(step, signal))) claims[pin] = set_of(pin);
    }
    return claims;
  }

  bool can_hold(const Claims& claims) {
    Terms formulas;
    for (const auto& [formula, set] : claims) formulas.push_back(formula);
    return solver_.check(formulas);
  }

  // Forbids as few of the claims as cannot hold together.
  void learn(const Claims& claims) {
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

  // Inputs that lead from one state to the other. If there are none, the graph loses that step.
  std::optional<Assignment> realise(const bdd& from, const bdd& to) {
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

  std::optional<Trace> realise_whole(const Path& path) {
    Unrolling unrolling(system_, Unrolling::Start::reset);
    Terms at_loop;
    for (std::size_t i = 0; i + 1 < path.states.size(); ++i) {
      if (i > 0) unrolling.advance();
      for (const auto& [formula, set] : claims_of_states(path.states[i], path.states[i + 1])) {
        unrolling.solver().add(unrolling.now(formula));
      }
      if (path.loop_start != i) continue;
      for (const Register& reg : system_.registers) at_loop.push_back(unrolling.now(reg.value));
    }
    for (std::size_t i = 0; i < at_loop.size(); ++i) {
      unrolling.solver().add(equal(at_loop[i], unrolling.now(system_.registers[i].next)));
    }
    if (!unrolling.solver().check()) return std::nullopt;
    return Trace{unrolling.trace().steps, path.loop_start};
  }

  System system_;
  Blaster circuit_;
  Terms signals_;
  Graph graph_;
  theory::Solver solver_;
};

}  // namespace

Terms control_variables(const System& system, int most_bits) {
  std::set<Term> control;
  for (const Term input : system.inputs) {
    if (input.sort() == theory::Sort::boolean) control.insert(input);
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

std::optional<Finding> by_diagrams(const System& system, const Terms& tracked) {
  return Refiner(system, tracked).run();
}

}  // namespace stator::prove
