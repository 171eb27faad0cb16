// A comparison of degree 1 is solved by a quotient, and one of degree 2 by a square root. Any other
// that is monotone in a bounded variable has a threshold, which a binary search finds bit by bit.
#include "logic/projection/linearize.h"

#include <algorithm>
#include <optional>

#include "logic/projection/opaque.h"
#include "logic/projection/polynomial.h"
#include "logic/theory/cube.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"

namespace stator::projection {
namespace {

bool reads_as_negative(Term term) {
  const Range& range = term.range();
  if (range.hi && *range.hi < 0) return true;
  const std::vector<Rational>& weights = term.coefficients();
  return !is_nonnegative(range) && !weights.empty() && term.value() <= 0 &&
         std::all_of(weights.begin(), weights.end(), [](const Rational& w) { return w < 0; });
}

// For a positive divisor, in the form that most comparisons share: (n - d) div d is n div d - 1,
// and (-1 - n) div d is -1 - n div d.
Term reduced_quotient(Term dividend, Term divisor) {
  const Linear form(divisor);
  Rational times;
  if (!form.parts.empty()) {
    const auto& [part, weight] = *form.parts.begin();
    times = Linear(dividend).weight(part) / weight;
  }
  const std::size_t parts_left = difference(dividend, scaled(times, divisor)).parts.size();
  if (!is_integer(times) || parts_left >= Linear(dividend).parts.size()) times = 0;
  const Term rest = dividend - scaled(times, divisor);
  if (!reads_as_negative(rest)) return number(times) + quotient(rest, divisor);
  return number(times - 1) - quotient(number(-1) - rest, divisor);
}

class Linearizer {
 public:
  explicit Linearizer(Term variable) : variable_(variable), reads_({variable}) {}

  Term formula(Term whole) {
    Substitution solved;
    for (Terms pending{whole}; !pending.empty();) {
      const Term part = pending.back();
      pending.pop_back();
      if (!reads_(part) || !solved.emplace(part, Term()).second) continue;
      if (!is_comparison(part)) {
        pending.insert(pending.end(), part.args().begin(), part.args().end());
      } else if (!nonlinear_parts(part, {variable_}).empty()) {
        solved[part] = comparison(part);
        if (!solved[part]) return {};
      }
    }
    std::erase_if(solved, [](const auto& entry) { return !entry.second; });
    return substitute(whole, solved);
  }

 private:
  Term comparison(Term atom) {
    if (--budget_ < 0 || atom.args()[0].sort() != Sort::integer) return {};
    const bool is_equation = atom.op() == Op::equal;
    const Term simpler =
        (is_equation ? split_cases(atom, std::ref(reads_)) : unfold(atom, std::ref(reads_)));
    if (simpler) return formula(simpler);
    if (const std::optional<Polynomial> p =
            polynomial_in(variable_, atom.args()[0] - atom.args()[1])) {
      if (p->size() == 1) return with_args(atom, {p->front(), number(0)});
      if (p->size() == 2 || (p->size() == 3 && p->back().is_constant())) {
        return solve(*p, variable_, is_equation);
      }
      if (p->size() == 3 && (*p)[1] == number(0)) {
        return formula(solve({p->front(), p->back()}, variable_ * variable_, is_equation));
      }
    }
    return is_equation ? formula(unfold(atom, std::ref(reads_))) : by_threshold(atom);
  }

  // p <= 0, or p == 0. If it is of degree 1, it is in `subject`.
  Term solve(Polynomial p, Term subject, bool is_equation) const {
    const bool is_flipped = is_nonpositive(p.back().range());
    if (is_flipped) {
      for (Term& coefficient : p) coefficient = -coefficient;
      if (!is_equation) p[0] = p[0] + number(1);
    }
    const Term result = p.size() == 2 ? solve_linear(subject, p[1], -p[0], is_equation)
                                      : solve_quadratic(p, is_equation);
    return is_flipped && !is_equation ? negation(result) : result;
  }

  // factor * subject against limit.
  static Term solve_linear(Term subject, Term factor, Term limit, bool is_equation) {
    const Term zero = number(0);
    if (is_equation) {
      const Term value = quotient(limit, factor);
      return ite(equal(factor, zero), equal(limit, zero),
                 conjunction({equal(subject, value), equal(value * factor, limit)}));
    }
    // A divider of natural numbers is the smaller, and below 0 nothing is left to divide.
    if (is_nonnegative(subject.range()) && is_nonnegative(factor.range()) &&
        limit.op() == Op::sum && limit.value() > 0 && !is_nonnegative(limit.range())) {
      const Term fits = less_equal(subject, quotient(max(limit, zero), factor));
      return conjunction({less_equal(zero, limit), implies(less(zero, factor), fits)});
    }
    const Term most = reduced_quotient(limit, abs(factor));
    return ite(less(zero, factor), less_equal(subject, most),
               ite(less(factor, zero), less_equal(-subject, most), less_equal(zero, limit)));
  }

  // By completing the square: side * side against limit.
  Term solve_quadratic(const Polynomial& p, bool is_equation) const {
    const Rational& a = p[2].value();
    const Term shift = scaled(1 / (2 * a), p[1]);
    const Rational scale = Linear(shift).denominator();
    const Term side = abs(scaled(scale, variable_ + shift));
    const Term limit = scaled(scale * scale, shift * shift - scaled(1 / a, p[0]));
    const Term root = square_root(limit);
    if (is_equation) return conjunction({equal(side, root), equal(root * root, limit)});
    return conjunction({less_equal(number(0), limit), less_equal(side, root)});
  }

  Term at(Term formula, Term value) const { return substitute(formula, {{variable_, value}}); }

  // `literal` within lo..hi, if it holds there up to some value and not beyond; else null.
  Term up_to_threshold(Term literal, const Integer& lo, const Integer& hi) const {
    const Term inside =
        conjunction({less_equal(number(lo), variable_), less(variable_, number(hi))});
    if (satisfiable(conjunction({inside, at(literal, variable_ + number(1)), negation(literal)}))) {
      return {};
    }
    Term last = number(lo);
    for (int bit = bits_for(0, hi - lo) - 1; bit >= 0; --bit) {
      const Term stride = number(power_of_two(bit));
      const Term fits =
          conjunction({less_equal(last + stride, number(hi)), at(literal, last + stride)});
      last = last + stride * ite(fits, number(1), number(0));
    }
    return conjunction({at(literal, number(lo)), less_equal(variable_, last)});
  }

  Term monotone_within(Term atom, const Integer& lo, const Integer& hi) const {
    if (const Term falling = up_to_threshold(atom, lo, hi)) return falling;
    const Term rising = up_to_threshold(negation(atom), lo, hi);
    return rising ? negation(rising) : rising;
  }

  Term by_threshold(Term atom) const {
    const Range& range = variable_.range();
    if (!range.lo || !range.hi) return {};
    const Integer lo = range.lo->get_num();
    const Integer hi = range.hi->get_num();
    if (const Term whole = monotone_within(atom, lo, hi)) return whole;
    if (lo >= 0 || hi <= 0) return {};
    const Term negative = monotone_within(atom, lo, -1);
    const Term positive = negative ? monotone_within(atom, 0, hi) : negative;
    return positive ? ite(less(variable_, number(0)), negative, positive) : positive;
  }

  Term variable_;
  Dependence reads_;
  int budget_ = 500;  // splitting cases can be exponential
};

}  // namespace

Term linearize(Term formula, Term variable) {
  if (nonlinear_parts(formula, {variable}).empty()) return formula;
  return Linearizer(variable).formula(formula);
}

}  // namespace stator::projection
