#include "frontend/ltlt/ltlt_intervals.h"

#include <algorithm>

#include "frontend/spec/size_limits.h"

namespace stator::spec {

namespace {

using End = std::optional<Rational>;

Interval point(const Rational& value) { return {value, value, is_integer(value)}; }

Interval interval_of_type(const Type& type) {
  return {type.lo, type.hi, type.kind != Kind::real && type.scale == 1};
}

End end_sum(const End& a, const End& b) { return a && b ? End(*a + *b) : std::nullopt; }
End end_min(const End& a, const End& b) { return a && b ? End(std::min(*a, *b)) : std::nullopt; }
End end_max(const End& a, const End& b) { return a && b ? End(std::max(*a, *b)) : std::nullopt; }
End end_negation(const End& a) { return a ? End(-*a) : std::nullopt; }
End end_floor(const End& a) { return a ? End(floor_of(*a)) : std::nullopt; }

Interval negative(const Interval& a) {
  return {end_negation(a.hi), end_negation(a.lo), a.is_integer};
}

Interval interval_sum(const Interval& a, const Interval& b) {
  return {end_sum(a.lo, b.lo), end_sum(a.hi, b.hi), a.is_integer && b.is_integer};
}

Interval hull(const Interval& a, const Interval& b) {
  return {end_min(a.lo, b.lo), end_max(a.hi, b.hi), a.is_integer && b.is_integer};
}

Interval interval_min(const Interval& a, const Interval& b) {
  const End hi = !a.hi ? b.hi : !b.hi ? a.hi : end_min(a.hi, b.hi);
  return {end_min(a.lo, b.lo), hi, a.is_integer && b.is_integer};
}

Interval interval_max(const Interval& a, const Interval& b) {
  return negative(interval_min(negative(a), negative(b)));
}

Interval interval_product(const Interval& a, const Interval& b) {
  Interval result{.is_integer = a.is_integer && b.is_integer};
  if (a.lo && a.hi && b.lo && b.hi) {
    const Rational corners[] = {*a.lo * *b.lo, *a.lo * *b.hi, *a.hi * *b.lo, *a.hi * *b.hi};
    result.lo = *std::min_element(std::begin(corners), std::end(corners));
    result.hi = *std::max_element(std::begin(corners), std::end(corners));
  } else if (a.lo && b.lo && *a.lo >= 0 && *b.lo >= 0) {
    result.lo = *a.lo * *b.lo;
  }
  return result;
}

Interval interval_remainder(const Interval& a, const Rational& modulus) {
  if (a.lo && a.hi && *a.lo >= 0 && *a.hi < modulus) return a;
  return {0, modulus - (a.is_integer ? 1 : 0), a.is_integer};
}

// Repeated squaring would otherwise double the length of an end each time.
void forget_if_huge(End& end) {
  if (!end) return;
  const std::size_t bits =
      std::max(mpz_sizeinbase(end->get_num_mpz_t(), 2), mpz_sizeinbase(end->get_den_mpz_t(), 2));
  if (bits > size_limit::number_bits) end.reset();
}

}  // namespace

const Interval& Intervals::of(const ExprPtr& term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  Interval result = derive(*term);
  forget_if_huge(result.lo);
  forget_if_huge(result.hi);
  return known_[term] = std::move(result);
}

Interval Intervals::derive(const Expr& term) {
  const auto arg = [&](int index) -> const Interval& { return of(term.args[index]); };
  const auto fold = [&](Interval (*join)(const Interval&, const Interval&)) {
    Interval result = arg(0);
    for (std::size_t i = 1; i < term.args.size(); ++i) result = join(result, arg(i));
    return result;
  };
  switch (term.op) {
    case Op::constant: return point(term.value);
    case Op::variable: return interval_of_type(spec_.variables[term.index].type);
    case Op::bound: return interval_of_type(spec_.bound_variables[term.index].type);
    case Op::negate: return negative(arg(0));
    case Op::add: return fold(interval_sum);
    case Op::subtract: return interval_sum(arg(0), negative(arg(1)));
    case Op::multiply: return fold(interval_product);
    case Op::divide: return interval_product(arg(0), point(1 / term.args[1]->value));
    case Op::floor_div: {
      const Interval exact = interval_product(arg(0), point(1 / term.args[1]->value));
      return {end_floor(exact.lo), end_floor(exact.hi)};
    }
    case Op::modulo: return interval_remainder(arg(0), term.args[1]->value);
    case Op::abs: return interval_max(interval_max(arg(0), negative(arg(0))), point(0));
    case Op::min: return fold(interval_min);
    case Op::max: return fold(interval_max);
    case Op::conditional: return hull(arg(1), arg(2));
    case Op::prev: return hull(arg(0), point(term.value));
    default: throw Error(Status::failure, "internal error: a formula has no interval");
  }
}

}  // namespace stator::spec
