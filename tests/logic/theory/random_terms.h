// Seeded random formulas over a few small variables, and the brute force that judges them.
#pragma once

#include <cstdlib>
#include <functional>
#include <random>

#include "logic/theory/term.h"

namespace stator::theory {

// STATOR_SEED and STATOR_ROUNDS move and lengthen the property tests.
inline unsigned from_environment(const char* name, unsigned usual) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoul(text) : usual;
}
inline unsigned first_seed() { return from_environment("STATOR_SEED", 0); }
inline unsigned rounds(unsigned usual) { return from_environment("STATOR_ROUNDS", usual); }

inline Term small_integer(const std::string& name, int lo, int hi) {
  return variable(name, Sort::integer, {Rational(lo), Rational(hi)});
}

// Extends `point` by every combination of values of bounded variables.
inline void for_each_point(const Terms& variables, const std::function<void(Assignment&)>& visit,
                           Assignment point = {}) {
  if (variables.empty()) return visit(point);
  const Range& range = variables[0].range();
  for (Rational value = range.lo.value_or(0); value <= range.hi.value_or(0); ++value) {
    point[variables[0]] = value;
    for_each_point({variables.begin() + 1, variables.end()}, visit, point);
  }
}

class RandomTerms {
 public:
  enum class Kind { piecewise, divisions, products };  // each has what those before it have

  RandomTerms(unsigned seed, const Terms& variables, Kind kind) : random_(seed), kind_(kind) {
    for (const Term v : variables) (v.sort() == Sort::boolean ? flags_ : numbers_).push_back(v);
  }

  int between(int lo, int hi) { return lo + static_cast<int>(random_() % (hi - lo + 1)); }

  Term term(int depth) {
    if (depth == 0) {
      const Term part = numbers_[random_() % numbers_.size()];
      const int weight = between(0, 2) == 0 ? between(-3, 3) : 1;
      return scaled(weight, part) + number(between(0, 1) == 0 ? between(-4, 4) : 0);
    }
    const Term a = term(depth - 1);
    const Term b = term(between(0, depth - 1));
    // clang-format off
    switch (between(0, kind_ == Kind::piecewise ? 8 : kind_ == Kind::divisions ? 10 : 14)) {
      case 0: case 1: return a + b;
      case 2: case 3: return a - b;
      case 4: return min(a, b);
      case 5: return max(a, b);
      case 6: return abs(a);
      case 7: return ite(formula(0), a, b);
      case 8: return scaled(ratio(1, between(1, 3)), a);
      case 9: return div(a, between(2, 5));
      case 10: return mod(a, between(2, 5));
      default: return a * b;
    }
    // clang-format on
  }

  Term formula(int depth) {
    if (depth == 0) return atom();
    const Term a = formula(depth - 1);
    const Term b = formula(between(0, depth - 1));
    // clang-format off
    switch (between(0, 6)) {
      case 0: case 1: case 2: return conjunction({a, b});
      case 3: return disjunction({a, b});
      case 4: return implies(a, b);
      case 5: return iff(a, b);
      default: return negation(conjunction({a, b}));
    }
    // clang-format on
  }

 private:
  Term atom() {
    if (!flags_.empty() && between(0, 4) == 0) return flags_[random_() % flags_.size()];
    const Term a = term(between(0, 4) / 2);
    const Term b = between(0, 2) == 0 ? number(between(-3, 5)) : term(0);
    const int kind = between(0, 4);
    return kind == 0 ? equal(a, b) : kind <= 2 ? less(a, b) : less_equal(b, a);
  }

  std::mt19937 random_;
  Kind kind_;
  Terms numbers_, flags_;
};

}  // namespace stator::theory
