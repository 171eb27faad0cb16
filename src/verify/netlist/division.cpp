#include "verify/netlist/division.h"

#include <algorithm>
#include <optional>

#include "logic/theory/linear.h"

namespace stator::netlist {
namespace {

using theory::Linear;
using theory::Op;
using theory::Term;
using SpanOf = std::function<Span(Term)>;

constexpr int most_absorbed_shifts = 32;

bool is_power_of_two(const Rational& value) {
  return is_integer(value) && mpz_popcount(value.get_num_mpz_t()) == 1;
}

// With (v div a) div b as v div (a * b), so that one quotient has one form.
Term plain_quotient(Term dividend, const Integer& divisor) {
  const Linear form(theory::div(dividend, divisor));
  Linear merged = form;
  for (const auto& [part, weight] : form.parts) {
    if (part.op() != Op::div || part.args()[0].op() != Op::div) continue;
    const Term inner = part.args()[0];
    merged.take(part);
    merged.add(weight,
               theory::div(inner.args()[0], Rational(inner.value() * part.value()).get_num()));
  }
  return merged.term();
}

// (m * x + c) div power as x div d, or null. With x = q * d + r the dividend is q * power plus a
// rest that is linear in q and r, so two quotients that agree at the corners agree everywhere.
Term as_reciprocal(Linear form, const Integer& power, const SpanOf& span_of) {
  const Integer factor = form.content().get_num();
  if (factor < 3 || 2 * power < 5 * factor) return {};
  const Integer divisor = (2 * power + factor) / (2 * factor);
  const Integer offset = form.constant.get_num();
  form.constant = 0;
  form.scale(ratio(1, factor));
  const Integer carried = floor_div(offset, factor);
  for (const Integer& shift : {carried, Integer(carried - 1), Integer(carried + 1)}) {
    const Term x = form.term() + theory::number(shift);
    const Span span = span_of(x);
    const Integer first = (floor_div(span.lo, divisor) + 1) * divisor;
    const Integer last = floor_div(span.hi, divisor) * divisor;
    const std::vector<Integer> corners{span.lo, first - 1, first, last - 1, last, span.hi};
    const auto agrees = [&](const Integer& at) {
      return at < span.lo || at > span.hi ||
             floor_div(factor * (at - shift) + offset, power) == floor_div(at, divisor);
    };
    if (std::all_of(corners.begin(), corners.end(), agrees)) return plain_quotient(x, divisor);
  }
  return {};
}

// `part` is `source div power`.
struct Shift {
  Term part, source;
  Integer power;
};

// The newest part of a sum that is a shift and has the weight 1. Beside v div 4, the part v div 32
// counts as a shift of that.
std::optional<Shift> newest_shift(const Linear& form) {
  for (auto entry = form.parts.rbegin(); entry != form.parts.rend(); ++entry) {
    const auto& [part, weight] = *entry;
    if (part.op() != Op::div || weight != 1) continue;
    for (const auto& [other, other_weight] : form.parts) {
      if (other == part || other.op() != Op::div || other.args() != part.args()) continue;
      const Rational times = part.value() / other.value();
      if (is_power_of_two(times)) return Shift{part, other, times.get_num()};
    }
    if (is_power_of_two(part.value())) return Shift{part, part.args()[0], part.value().get_num()};
  }
  return std::nullopt;
}

// An adder may have left out the low bits of the product: (u + v div m) div n is
// (m * u + v) div (m * n).
Term as_truncated_reciprocal(Linear form, Integer power, const SpanOf& span_of) {
  for (int i = 0; i < most_absorbed_shifts; ++i) {
    if (const Term quotient = as_reciprocal(form, power, span_of)) return quotient;
    const std::optional<Shift> shift = newest_shift(form);
    if (!shift) break;
    form.take(shift->part);
    form.scale(shift->power);
    form.add(1, shift->source);
    power *= shift->power;
  }
  return {};
}

// The same sum with v as d * q + v mod d, where `quotient` is q = v div d.
Linear around_quotient(const Linear& form, Term quotient) {
  const Term whole = quotient.args()[0];
  const Integer divisor = quotient.value().get_num();
  const Term remainder = theory::mod(whole, divisor);
  Linear result = form;
  for (const auto& [part, weight] : form.parts) {
    if (part.op() != Op::div || part == quotient || part.args()[0] != whole) continue;
    if (!is_integer(divisor / part.value())) continue;
    result.take(part);
    result.add(weight * divisor / part.value(), quotient);
    result.add(weight, plain_quotient(remainder, part.value().get_num()));
  }
  const auto [first, its_weight] = *Linear(whole).parts.begin();
  if (const Rational times = result.weight(first) / its_weight; is_integer(times)) {
    result.add(-times, whole);
    result.add(times * divisor, quotient);
    result.add(times, remainder);
  }
  return result;
}

// Null unless a quotient then drops out, as in (x + x div 15) div 16.
Term by_remainder(const Linear& form, const Integer& power) {
  for (const auto& [part, weight] : form.parts) {
    if (part.op() != Op::div || is_power_of_two(part.value()) || is_integer(weight / power))
      continue;
    const Linear rewritten = around_quotient(form, part);
    if (is_integer(rewritten.weight(part) / power)) return plain_quotient(rewritten.term(), power);
  }
  return {};
}

}  // namespace

Term divided(Term dividend, const Integer& power, const SpanOf& span_of) {
  const Linear form(dividend);
  if (const Term quotient = as_truncated_reciprocal(form, power, span_of)) return quotient;
  if (const Term quotient = by_remainder(form, power)) return quotient;
  return plain_quotient(dividend, power);
}

}  // namespace stator::netlist
