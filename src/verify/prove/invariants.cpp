#include "verify/prove/invariants.h"

#include <algorithm>
#include <set>
#include <utility>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"
#include "verify/prove/blaster.h"

namespace stator::prove {
namespace {

constexpr std::size_t most_compared_registers = 48;
constexpr std::size_t most_bounds = 16;
constexpr int sample_steps = 60;
constexpr int largest_prime = 7;

struct Fact {
  Term formula;
  Term variable, replacement;  // if it says that they are equal
};

bool is_word(const Register& reg) { return reg.value.sort() != theory::Sort::boolean; }

Rational extent(Term variable) {
  return variable.range().hi.value_or(0) - variable.range().lo.value_or(0);
}

// Each register may be replaced by its initial value, or by one that is no wider and comes earlier.
void guess_equalities(std::vector<Register> registers, std::vector<Fact>& facts) {
  std::stable_sort(registers.begin(), registers.end(), [](const Register& a, const Register& b) {
    return extent(a.value) < extent(b.value);
  });
  for (std::size_t i = 0; i < registers.size(); ++i) {
    const Register& reg = registers[i];
    const auto guess = [&](Term other) {
      facts.push_back({equal(reg.value, other), reg.value, other});
    };
    guess(theory::constant_of(reg.value.sort(), reg.initial));
    for (std::size_t j = i - std::min(i, most_compared_registers); j < i; ++j) {
      const Register& other = registers[j];
      if (is_word(other) != is_word(reg)) continue;
      if (other.initial == reg.initial) {
        guess(other.value);
      } else if (!is_word(reg)) {
        guess(negation(other.value));
      }
    }
  }
}

// The system's own comparisons of registers, and each register against the system's constants.
void guess_bounds(const System& system, std::vector<Fact>& facts) {
  theory::Dependence reads_input(system.inputs);
  std::set<Term> formulas;
  std::set<Rational> bounds;
  for (const Term term : subterms_of(system)) {
    if (!theory::is_comparison(term)) continue;
    if (!reads_input(term)) formulas.insert(term);
    if (bounds.size() < most_bounds) bounds.insert(term.args()[1].value());
  }
  for (const Register& reg : system.registers) {
    if (!is_word(reg)) continue;
    for (const Rational& bound : bounds)
      formulas.insert(less_equal(reg.value, theory::number(bound)));
  }
  theory::Evaluator at_first = theory::evaluator_at(Run(system.registers).state());
  for (const Term formula : formulas) {
    facts.push_back({at_first.holds(formula) ? formula : negation(formula)});
  }
}

// A register that has only moved in strides may keep its remainder by each prime power in them.
void guess_remainders(const System& system, const std::vector<theory::Assignment>& states,
                      std::vector<Fact>& facts) {
  for (const Register& reg : system.registers) {
    if (reg.value.sort() != theory::Sort::integer) continue;
    Integer stride = 0;
    for (const theory::Assignment& state : states) {
      stride = gcd(stride, floor_of(state.at(reg.value) - reg.initial));
    }
    for (int prime = 2; prime <= largest_prime && stride > 1; ++prime) {
      for (Integer power = prime; stride % prime == 0; power *= prime, stride /= prime) {
        const Term remainder = theory::number(floor_mod(reg.initial.get_num(), power));
        facts.push_back({equal(mod(reg.value, power), remainder)});
      }
    }
  }
}

// The states of a few random steps.
std::vector<theory::Assignment> sample_states(const System& system) {
  std::vector<theory::Assignment> states;
  gmp_randclass random(gmp_randinit_lc_2exp_size, 64);
  Run run(system.registers);
  for (int step = 0; step < sample_steps; ++step) {
    theory::Assignment inputs;
    for (const Term input : system.inputs) {
      const Integer offset = random.get_z_range(floor_of(abs(extent(input))) + 1);
      if (has_bits(input)) inputs[input] = input.range().lo.value_or(0) + offset;
    }
    if (Run(run).step(inputs, {system.constraint})[0] == 0) continue;
    run.step(inputs, {});
    states.push_back(run.state());
  }
  return states;
}

// Most guesses fail in those, which is far cheaper to see than to solve for.
void keep_plausible(const std::vector<theory::Assignment>& states, std::vector<Fact>& facts) {
  for (const theory::Assignment& state : states) {
    theory::Evaluator values = theory::evaluator_at(state);
    std::erase_if(facts, [&](const Fact& fact) { return !values.holds(fact.formula); });
  }
}

// All facts are tried together. If the solver cannot decide that at once they are tried one by one,
// and one that it cannot decide is dropped as well.
void keep_inductive(const System& system, std::vector<Fact>& facts) {
  Replacer after;
  for (const Register& reg : system.registers) after.set(reg.value, reg.next);
  theory::Solver solver(theory::Solver::Effort::light);
  solver.add(system.constraint);
  if (system.target) solver.add(negation(system.target));
  const auto is_refuted = [&](const Fact& fact) { return solver.value(after(fact.formula)) == 0; };
  bool is_together = true;
  for (std::size_t kept = 0; kept < facts.size();) {
    Terms known;
    for (const Fact& fact : facts) known.push_back(fact.formula);
    const Term all = conjunction(known);
    try {
      if (!solver.check({all, negation(after(is_together ? all : facts[kept].formula))})) {
        kept = is_together ? facts.size() : kept + 1;
        continue;
      }
      std::erase_if(facts, is_refuted);
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
      if (!std::exchange(is_together, false)) facts.erase(facts.begin() + kept);
    }
    kept = 0;
  }
}

}  // namespace

System with_hints(System system) {
  const Terms variables = variables_of(system);
  const std::set<Term> known(variables.begin(), variables.end());
  const auto is_in_reach = [&](Term part) {
    return part.op() == theory::Op::variable ? known.contains(part) : !is_nonlinear(part);
  };
  const auto of_use = [&](Terms hints) {
    std::erase_if(hints, [&](Term hint) {
      return !std::ranges::all_of(theory::subterms_of(hint), is_in_reach);
    });
    return conjunction(hints);
  };
  system.constraint = theory::conjunction({system.constraint, of_use(system.lemmas)});
  if (system.target) {
    system.target = theory::disjunction({system.target, negation(of_use(system.conjectures))});
  }
  return system;
}

System strengthened(const System& system) {
  if (std::none_of(system.registers.begin(), system.registers.end(), is_word)) return system;
  std::vector<Fact> facts;
  guess_equalities(system.registers, facts);
  guess_bounds(system, facts);
  const std::vector<theory::Assignment> states = sample_states(system);
  guess_remainders(system, states, facts);
  keep_plausible(states, facts);
  keep_inductive(system, facts);

  Replacer merged;
  for (const Fact& fact : facts) {
    if (fact.variable && merged(fact.variable) == fact.variable) {
      merged.set(fact.variable, merged(fact.replacement));
    }
  }
  testers::Machine machine;
  for (Register reg : system.registers) {
    reg.next = merged(reg.next);
    machine.define(reg);
  }
  Terms constraints{merged(system.constraint)};
  for (const Fact& fact : facts) constraints.push_back(merged(fact.formula));
  Property property{conjunction(constraints), system.target ? merged(system.target) : Term()};
  for (const Term fair : system.fair) property.fair.push_back(merged(fair));
  return make_system(machine, property);
}

}  // namespace stator::prove
