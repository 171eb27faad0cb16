// Seeded random designs, and their meaning by evaluating their terms, for property tests.
#pragma once

#include <string>
#include <vector>

#include "backend/circuit/design.h"
#include "backend/circuit/model.h"
#include "backend/lowering/ranges.h"
#include "logic/theory/walk.h"

namespace stator::test {

class Dice {
 public:
  explicit Dice(unsigned seed) { state_.seed(seed); }

  Integer between(const Integer& lo, const Integer& hi) {
    return lo + state_.get_z_range(hi - lo + 1);
  }
  int below(std::size_t count) { return static_cast<int>(between(0, count - 1).get_si()); }
  bool one_in(int count) { return below(count) == 0; }

  // Often at an end, or next to a power of two.
  Integer edgy(const circuit::Interval& range) {
    const int width = bits_for(range.lo, range.hi);
    Integer value = between(range.lo, range.hi);
    switch (below(6)) {
      case 0: value = range.lo + below(2); break;
      case 1: value = range.hi - below(2); break;
      case 2: value = power_of_two(below(width)) * (one_in(2) ? 1 : -1) + below(3) - 1; break;
      case 3: value >>= below(width); break;
      default: break;
    }
    return std::min(std::max(value, range.lo), range.hi);
  }

  template <typename Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  gmp_randclass state_{gmp_randinit_lc_2exp_size, 64};
};

inline theory::Term word(const std::string& name, const Integer& lo, const Integer& hi) {
  return theory::variable(name, theory::Sort::integer, {Rational(lo), Rational(hi)});
}

inline theory::Term flag(const std::string& name) {
  return theory::variable(name, theory::Sort::boolean);
}

inline theory::Term add_port(circuit::Design& design, theory::Term variable,
                             theory::Term function = {}) {
  const circuit::Interval range = lowering::plain_range(variable);
  design.ports.push_back({variable.name(), function ? spec::Role::output : spec::Role::input,
                          bits_for(range.lo, range.hi), range.lo < 0, 1, variable, function});
  return variable;
}

// An output whose type is the range of its function.
inline theory::Term add_output(circuit::Design& design, const std::string& name,
                               theory::Term function) {
  return add_port(design, theory::variable(name, function.sort(), function.range()), function);
}

class DesignMaker {
 public:
  // Inputs have up to `widest` bits.
  DesignMaker(unsigned seed, int widest) : dice_(seed), widest_(widest) {}

  circuit::Design make() {
    bits_.push_back(add_port(design_, flag("go")));
    for (const char* name : {"a", "b", "c"}) words_.push_back(add_port(design_, variable(name)));
    for (int i = dice_.below(3); i > 0; --i) {
      const theory::Term held = variable("held" + std::to_string(i));
      design_.registers.push_back({held, {}, dice_.edgy(lowering::plain_range(held))});
      words_.push_back(held);
    }
    grow(4);
    if (!dice_.one_in(3)) add_controller();
    for (int i = 0; i < 3; ++i) {
      grow(3);
      words_.push_back(add_output(design_, "y" + std::to_string(i), words_.back()));
    }
    add_output(design_, "holds", formula());
    for (circuit::DesignRegister& reg : design_.registers) {
      const theory::Range& range = reg.variable.range();
      reg.next = max(min(recent(), theory::number(*range.hi)), theory::number(*range.lo));
    }
    if (!design_.controller_inputs.empty()) design_.controller_inputs.back().formula = formula();
    design_.assumption_broken = theory::truth(false);
    if (dice_.one_in(3)) design_.assumption_broken = theory::conjunction({formula(), formula()});
    if (dice_.one_in(4)) design_.finished = formula();
    return design_;
  }

 private:
  using Term = theory::Term;

  Term variable(const std::string& name) {
    const int width = dice_.one_in(3) ? widest_ : 1 + dice_.below(widest_);
    circuit::Interval range = circuit::interval_of(width, dice_.one_in(2));
    if (dice_.one_in(3)) {
      range.lo = dice_.edgy({range.lo, range.hi - 1});
      range.hi = dice_.edgy({range.lo + 1, range.hi});
    }
    return word(name, range.lo, range.hi);
  }

  Term any() { return dice_.pick(words_); }
  Term recent() { return dice_.one_in(2) ? words_.back() : any(); }
  Term near(Term term) { return theory::number(dice_.edgy(lowering::plain_range(term))); }
  Term small() { return theory::number(dice_.below(9) - 4); }
  Integer divisor() { return dice_.pick<int>({2, 3, 4, 5, 7, 10, 16, 60, 1000, 3600}); }

  Term formula() {
    const Term a = recent();
    const Term b = dice_.one_in(2) ? near(a) : dice_.one_in(2) ? any() : any() + small();
    const Term comparison = dice_.one_in(5) ? equal(a, b) : less(a, b);
    const Term other = dice_.pick(bits_);
    switch (dice_.below(7)) {
      case 0: return theory::conjunction({comparison, other});
      case 1: return theory::disjunction({negation(comparison), other});
      case 2: return iff(comparison, other);
      case 3: return ite(other, comparison, dice_.pick(bits_));
      default: return comparison;
    }
  }

  // Any operation, or one of the shapes that the rewrites look for.
  Term operation() {
    const Term a = recent(), b = any(), c = any(), k = near(a), step = small();
    const Term f = formula(), g = formula();
    const Integer d = divisor(), factor = dice_.edgy({-70000, 70000});
    const circuit::Interval range = lowering::plain_range(a);
    const bool is_narrow = bits_for(range.lo, range.hi) <= 70;
    switch (dice_.below(35)) {
      case 0: return a + b + step;
      case 1: return a - b;
      case 2: return scaled(factor, a) + scaled(3, b) - scaled(6, c) + k;
      case 3: return div(a, d);
      case 4: return mod(a, d);
      case 5: return min(a, dice_.one_in(2) ? b : k);
      case 6: return max(a, dice_.one_in(2) ? b + step : k);
      case 7: return abs(dice_.one_in(2) ? a : a - b);
      case 8: return a * b;
      case 9: return is_narrow ? quotient(a, b) : a - b + c;
      case 10: return is_narrow ? square_root(a) : k - a;
      case 11: return a - min(a, b) + c;
      case 12: return max(a, b + c) - b - c;
      case 13: return div(scaled(d - 1, a) + theory::number(d - 1), d);
      case 14: return div(a, d) - scaled(60, div(a, d * 60)) + div(mod(b, 60 * d), d);
      case 15: return max(b - theory::number(4), min(b + theory::number(4), a));
      case 16: return ite(f, min(a + theory::number(1), theory::number(range.hi)), a);
      case 17: return ite(f, max(a - theory::number(1), theory::number(range.lo)), a + step);
      case 18: return ite(less(a, b), a, b);
      case 19: return ite(f, a, ite(g, a, k));
      case 20: return ite(f, ite(g, k, a), ite(formula(), min(a, b), k));
      case 21: return is_narrow ? min(quotient(a, b), near(c)) : max(a, c);
      case 22: return max(min(a + b, k + abs(step)), k - abs(near(b)));
      case 23: return ite(less(abs(a - b), abs(k)), c, step);
      case 24: return min(min(min(a, b), c), dice_.one_in(2) ? k : any() + step);
      case 25:
        return a + ite(f, step, small()) - ite(g, theory::number(1), theory::number(0)) + small();
      case 26: return ite(less(a, abs(step)), min(a + small(), small()), a - small());
      case 27: return ite(dice_.pick(bits_), ite(f, a + b, k), ite(g, c, a + c));
      case 28: return ite(bits_[0], ite(f, c, max(a, k)), ite(g, b, ite(f, c, max(b, a))));
      case 29: return ite(dice_.pick(bits_), div(a, d), div(b + step, d));
      case 30: return ite(bits_[0], a * b + c, ite(f, k, c + b * c));
      case 31: return ite(bits_[0], min(b, theory::number(range.lo)), min(a, min(b, k)));
      case 32:
        return mod(a, 4) + scaled(dice_.pick<int>({2, 4, 16}), b) +
               ite(f, scaled(64, step), theory::number(0));
      default: return ite(f, a, dice_.one_in(2) ? b : k);
    }
  }

  void grow(int count) {
    while (count > 0) {
      const Term term = operation();
      const circuit::Interval range = lowering::plain_range(term);
      if (bits_for(range.lo, range.hi) > 2 * widest_ + 20) continue;
      if (!term.is_constant()) words_.push_back(term);
      --count;
    }
  }

  // Only the latches read the last input, which may therefore read the outputs.
  void add_controller() {
    game::Aig& aig = design_.controller;
    aig.inputs = {"p", "q", "feedback"};
    for (int i = 0; i < 3; ++i) design_.controller_inputs.push_back({formula(), "a predicate"});
    aig.latches = {{"first"}, {"second"}};
    std::vector<unsigned> nodes = {1, 2, 4, 5};
    const auto literal = [&] { return 2 * dice_.pick(nodes) + dice_.below(2); };
    for (unsigned node = 6; node < 16; ++node) {
      if (node == 12) {
        aig.outputs = {{"left", literal()}, {"right", literal()}};
        nodes.push_back(3);
      }
      if ((node == 7 || node == 13) && !dice_.one_in(3)) {
        const unsigned select = literal(), then = literal();
        aig.gates.push_back({then, select});
        aig.gates.push_back({select ^ 1, dice_.one_in(2) ? then ^ 1 : literal()});
        aig.gates.push_back({2 * node + 1, 2 * node + 3});
        node += 2;
      } else {
        aig.gates.push_back({literal(), literal()});
      }
      nodes.push_back(node);
    }
    for (game::Aig::Latch& latch : aig.latches) latch.next = literal();
    design_.controller_outputs = {flag("left"), flag("right")};
    bits_.insert(bits_.end(), design_.controller_outputs.begin(), design_.controller_outputs.end());
  }

  Dice dice_;
  int widest_;
  circuit::Design design_;
  theory::Terms words_, bits_;
};

// One number for each port, and then env_fault and finished.
using Numbers = std::vector<Integer>;

// Inputs inside their types, or with `any_pattern` anything that their ports can carry.
inline Numbers random_inputs(const circuit::Design& design, Dice& dice, bool any_pattern) {
  Numbers numbers(design.ports.size() + 2);
  Integer last;
  for (std::size_t i = 0; i < design.ports.size(); ++i) {
    const circuit::DesignPort& port = design.ports[i];
    if (port.role == spec::Role::output) continue;
    const circuit::Interval range = any_pattern ? circuit::interval_of(port.width, port.is_signed)
                                                : lowering::plain_range(port.variable);
    const Integer close = last + dice.below(11) - 5;
    last = numbers[i] = dice.one_in(3) && range.contains({close, close}) ? close : dice.edgy(range);
  }
  return numbers;
}

// What a design means, for inputs inside their types.
class Reference {
 public:
  explicit Reference(const circuit::Design& design)
      : design_(design), latches_(design.controller.latches.size()) {
    for (const circuit::DesignRegister& reg : design.registers) held_[reg.variable] = reg.initial;
  }

  Numbers step(Numbers numbers) {
    theory::Evaluator value([&](theory::Term variable) -> Rational {
      for (std::size_t i = 0; i < design_.ports.size(); ++i) {
        const circuit::DesignPort& port = design_.ports[i];
        if (port.variable != variable) continue;
        return port.function ? value(port.function) : Rational(numbers[i]);
      }
      for (std::size_t i = 0; i < design_.controller_outputs.size(); ++i) {
        if (design_.controller_outputs[i] != variable) continue;
        return literal(design_.controller.outputs[i].value, value) ? 1 : 0;
      }
      return held_.at(variable);
    });
    const std::size_t count = design_.ports.size();
    for (std::size_t i = 0; i < count; ++i) numbers[i] = value(design_.ports[i].variable).get_num();
    faulted_ = faulted_ || (design_.assumption_broken && value.holds(design_.assumption_broken));
    numbers[count] = faulted_ ? 1 : 0;
    numbers[count + 1] = design_.finished && value.holds(design_.finished) ? 1 : 0;
    theory::Assignment held;
    for (const circuit::DesignRegister& reg : design_.registers)
      held[reg.variable] = value(reg.next);
    std::vector<bool> latches;
    for (const auto& latch : design_.controller.latches)
      latches.push_back(literal(latch.next, value));
    held_ = held;
    latches_ = latches;
    return numbers;
  }

 private:
  bool literal(unsigned literal, theory::Evaluator& value) const {
    const game::Aig& aig = design_.controller;
    if (literal % 2 == 1) return !this->literal(literal - 1, value);
    if (literal == 0) return false;
    std::size_t index = literal / 2 - 1;
    if (index < aig.inputs.size()) return value.holds(design_.controller_inputs[index].formula);
    index -= aig.inputs.size();
    if (index < latches_.size()) return latches_[index];
    const game::Aig::Gate& gate = aig.gates[index - latches_.size()];
    return this->literal(gate.left, value) && this->literal(gate.right, value);
  }

  const circuit::Design& design_;
  theory::Assignment held_;
  std::vector<bool> latches_;
  bool faulted_ = false;
};

inline Numbers step_model(circuit::Model& model, const circuit::Design& design, Numbers numbers) {
  const std::size_t count = design.ports.size();
  for (std::size_t i = 0; i < count; ++i) {
    if (design.ports[i].role != spec::Role::output) model.set(i, numbers[i]);
  }
  model.step();
  for (std::size_t i = 0; i < count; ++i) numbers[i] = model.get(i);
  numbers[count] = model.env_fault() ? 1 : 0;
  numbers[count + 1] = model.finished() ? 1 : 0;
  return numbers;
}

inline std::string text_of(const Numbers& numbers) {
  std::string text;
  for (const Integer& number : numbers) text += number.get_str() + " ";
  return text;
}

}  // namespace stator::test
