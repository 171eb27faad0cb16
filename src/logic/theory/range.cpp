#include "logic/theory/range.h"

#include <algorithm>

namespace stator::theory {
namespace {

using End = std::optional<Rational>;

// Of two ends that are infinite in the direction asked for, or in the other one.
End lowest(const End& a, const End& b) { return a && b ? End(std::min(*a, *b)) : End(); }
End highest(const End& a, const End& b) { return a && b ? End(std::max(*a, *b)) : End(); }
End lowest_finite(const End& a, const End& b) { return !a ? b : !b ? a : lowest(a, b); }
End highest_finite(const End& a, const End& b) { return !a ? b : !b ? a : highest(a, b); }

Range scaled_range(const Rational& factor, const Range& range) {
  Range result{Rational(0), Rational(0)};
  add_scaled(result, factor, range);
  return result;
}

Range hull(const Range& a, const Range& b) { return {lowest(a.lo, b.lo), highest(a.hi, b.hi)}; }

Range magnitude(const Range& range) {
  const Rational least = ::abs(nearest_to_zero(range));
  return {least, highest(range.hi, scaled_range(-1, range).hi)};
}

Range product_range(const Range& a, const Range& b) {
  if (a.lo && a.hi) return hull(scaled_range(*a.lo, b), scaled_range(*a.hi, b));
  if (b.lo && b.hi) return product_range(b, a);
  if (a.lo && b.lo && *a.lo >= 0 && *b.lo >= 0) return {Rational(*a.lo * *b.lo), {}};
  return {};
}

Range floor_range(Range range) {
  if (range.lo) range.lo = floor_of(*range.lo);
  if (range.hi) range.hi = floor_of(*range.hi);
  return range;
}

Range quotient_range(const Range& dividend, const Range& divisor) {
  const Range zero{Rational(0), Rational(0)};
  if (divisor.lo && *divisor.lo > 0) {
    const Range far = divisor.hi ? scaled_range(1 / *divisor.hi, dividend) : zero;
    return floor_range(hull(scaled_range(1 / *divisor.lo, dividend), far));
  }
  const Range same_sign = hull(dividend, zero);
  return is_nonnegative(divisor) ? same_sign : hull(same_sign, scaled_range(-1, dividend));
}

Range root_range(const Range& range) {
  const auto root = [](const Rational& x) {
    return Rational(x > 0 ? sqrt(floor_of(x)) : Integer());
  };
  return {range.lo ? root(*range.lo) : Rational(0), range.hi ? End(root(*range.hi)) : End()};
}

Range sum_range(Term term) {
  Range total{term.value(), term.value()};
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    add_scaled(total, term.coefficients()[i], term.args()[i].range());
  }
  return total;
}

}  // namespace

void add_scaled(Range& total, const Rational& factor, const Range& part) {
  if (factor == 0) return;
  const auto add = [&](End& end, const End& other) {
    if (end && other) {
      *end += factor * *other;
    } else {
      end.reset();
    }
  };
  add(total.lo, factor > 0 ? part.lo : part.hi);
  add(total.hi, factor > 0 ? part.hi : part.lo);
}

Rational nearest_to_zero(const Range& range) {
  if (range.lo && *range.lo > 0) return *range.lo;
  if (range.hi && *range.hi < 0) return *range.hi;
  return 0;
}

Range derive_range(Term term) {
  const auto of = [&](std::size_t i) -> const Range& { return term.args()[i].range(); };
  if (term.is_constant()) return {term.value(), term.value()};
  if (term.sort() == Sort::boolean) return {Rational(0), Rational(1)};
  switch (term.op()) {
    case Op::ite: return hull(of(1), of(2));
    case Op::sum: return sum_range(term);
    case Op::product:
      if (term.args()[0] == term.args()[1])
        return product_range(magnitude(of(0)), magnitude(of(0)));
      return product_range(of(0), of(1));
    case Op::floor: return floor_range(of(0));
    case Op::div: return floor_range(scaled_range(1 / term.value(), of(0)));
    case Op::mod: return {Rational(0), Rational(term.value() - 1)};
    case Op::min: return {lowest(of(0).lo, of(1).lo), lowest_finite(of(0).hi, of(1).hi)};
    case Op::max: return {highest_finite(of(0).lo, of(1).lo), highest(of(0).hi, of(1).hi)};
    case Op::abs: return magnitude(of(0));
    case Op::quotient: return quotient_range(of(0), of(1));
    case Op::square_root: return root_range(of(0));
    default: return {};
  }
}

}  // namespace stator::theory
