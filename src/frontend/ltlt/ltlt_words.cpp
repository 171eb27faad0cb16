// Bits, shifts and selection by an index, as exact arithmetic. Division and remainder by a power of
// two are only wiring in hardware, and a tree of choices is a multiplexer.
#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/spec/size_limits.h"

namespace stator::spec {

namespace {

constexpr int last_bit = size_limit::number_bits - 2;  // so that 2 ** (last_bit + 1) is in range

Checked literal(const Integer& value, const Place& place) { return {{make_number(value, place)}}; }

std::string interval_text(const Interval& values) {
  if (!values.lo || !values.hi) return "is unbounded";
  return fmt::format("runs from {} to {}", to_text(*values.lo), to_text(*values.hi));
}

}  // namespace

Checked LtltChecker::integer(const Syntax& syntax, std::string_view what) {
  Checked value = number(syntax);
  if (intervals_.of(value.expr).is_integer) return value;
  throw fault(syntax.place, fmt::format("{} must be an integer", what),
              "'t div 1' is t rounded down");
}

// The values of an integer, which must all be from 0 to `last`.
LtltChecker::Window LtltChecker::positions(const Checked& index, std::int64_t last,
                                           const Syntax& syntax, const std::string& what) {
  const Interval& values = intervals_.of(index.expr);
  if (values.lo && values.hi && *values.lo >= 0 && *values.hi <= last) {
    return {ceil_of(*values.lo).get_si(), floor_of(*values.hi).get_si()};
  }
  if (is_constant(index.expr))
    number_between(index.expr->value.get_num(), what, 0, last, syntax.place);
  throw fault(syntax.place,
              fmt::format("{} must be from 0 to {}, but by the declared types it {}", what, last,
                          interval_text(values)),
              fmt::format("narrow the type, or write max(0, min(..., {}))", last));
}

// Each choice tests one bit of the index, which takes no comparator.
Checked LtltChecker::select(const Checked& index, Window among, const Choices& choice,
                            const Place& place) {
  builder_.spend(place, 4);
  if (among.from == among.to) return choice(among.from);
  const int k = std::bit_width<std::uint64_t>(among.from ^ among.to) - 1;
  const std::int64_t middle = among.to >> k << k;
  const Checked low = select(index, {among.from, middle - 1}, choice, place);
  const Checked high = select(index, {middle, among.to}, choice, place);
  Checked result = combine(Op::conditional, {bit(index, k, place), high, low}, place);
  result.enums = unify(low, high, place);
  return result;
}

Checked LtltChecker::shifted(Op op, const Checked& value, int bits, const Place& place) {
  if (bits == 0 && intervals_.of(value.expr).is_integer) return value;
  return combine(op, {value, literal(power_of_two(bits), place)}, place);
}

Checked LtltChecker::field(const Checked& word, int low, int width, const Place& place) {
  builder_.spend(place, 4);
  return combine(Op::modulo,
                 {shifted(Op::floor_div, word, low, place), literal(power_of_two(width), place)},
                 place);
}

Checked LtltChecker::bit(const Checked& word, int position, const Place& place) {
  return combine(Op::equal, {field(word, position, 1, place), literal(1, place)}, place);
}

Checked LtltChecker::bit_select(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Syntax &base = *syntax.parts[0], &position = *syntax.parts[1];
  const Checked word = check(base);
  if (word.expr->is_boolean || !word.enums.empty() || !intervals_.of(word.expr).is_integer) {
    throw fault(base.place, quoted_text(base.place.text()) + " is not an array or an integer",
                "for the bits of a fixed-point value, write (x * 2**F div 1)[k]");
  }
  if (syntax.parts.size() == 2) {
    const Checked index = integer(position, "the position of a bit");
    return select(
        index, positions(index, last_bit, position, "the position of a bit"),
        [&](std::int64_t k) { return bit(word, k, place); }, place);
  }
  const int high = whole_number(position, "the position of a bit", 0, last_bit);
  const int low = whole_number(*syntax.parts[2], "the position of a bit", 0, last_bit);
  if (high < low) {
    throw fault(position.place, "the high bit of a field comes first",
                fmt::format("write [{}:{}]", low, high));
  }
  return field(word, low, high - low + 1, place);
}

Checked LtltChecker::shift(const Syntax& syntax) {
  const Place& place = syntax.place;
  Checked result = number(*syntax.parts[0]);
  for (std::size_t i = 1; i < syntax.parts.size(); ++i) {
    const Op op = syntax.operators[i - 1] == "<<" ? Op::multiply : Op::floor_div;
    const Checked distance = integer(*syntax.parts[i], "the distance of a shift");
    const Window among = positions(distance, last_bit, *syntax.parts[i], "the distance of a shift");
    // A barrel shifter, unless it would suggest a wider result than the distances can give.
    const bool fills_its_bits = std::has_single_bit<std::uint64_t>(among.to + 1);
    if (among.from > 0 || (op == Op::multiply && !fills_its_bits)) {
      const auto by = [&](std::int64_t bits) { return shifted(op, result, bits, place); };
      result = select(distance, among, by, place);
      continue;
    }
    result = shifted(op, result, 0, place);
    for (int k = 0; (1 << k) <= among.to; ++k) {
      result =
          combine(Op::conditional,
                  {bit(distance, k, place), shifted(op, result, 1 << k, place), result}, place);
    }
  }
  return result;
}

Checked LtltChecker::signed_wrap(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Checked word = integer(*syntax.parts[0], "the argument of signed");
  const int width = whole_number(*syntax.parts[1], "a width", 1, size_limit::type_bits);
  const Checked half = literal(power_of_two(width - 1), place);
  return combine(Op::subtract,
                 {field(combine(Op::add, {word, half}, place), 0, width, place), half}, place);
}

// A field for each run of ones. The last run of a negative mask never ends.
Checked LtltChecker::masked(const Checked& word, const Integer& mask, const Place& place) {
  constexpr mp_bitcnt_t none = ~mp_bitcnt_t{0};
  std::vector<Checked> runs;
  for (mp_bitcnt_t low = mpz_scan1(mask.get_mpz_t(), 0); low != none;) {
    const mp_bitcnt_t end = mpz_scan0(mask.get_mpz_t(), low);
    const Checked run =
        end == none ? shifted(Op::floor_div, word, low, place) : field(word, low, end - low, place);
    runs.push_back(shifted(Op::multiply, run, low, place));
    low = end == none ? none : mpz_scan1(mask.get_mpz_t(), end);
  }
  return combine(Op::add, runs, place);
}

// `and` and `or` compare the sum of the two bits. Synthesis would split a conjunction into cases.
Checked LtltChecker::joined_bits(Op op, const Checked& a, const Checked& b, int position,
                                 const Place& place) {
  if (op == Op::not_equal)
    return combine(op, {bit(a, position, place), bit(b, position, place)}, place);
  const Checked ones =
      combine(Op::add, {field(a, position, 1, place), field(b, position, 1, place)}, place);
  return op == Op::and_ ? combine(Op::equal, {ones, literal(2, place)}, place)
                        : combine(Op::not_equal, {ones, literal(0, place)}, place);
}

Checked LtltChecker::bitwise(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Op op = syntax.word == "bitand"  ? Op::and_
                : syntax.word == "bitor" ? Op::or_
                                         : Op::not_equal;
  const std::string what = fmt::format("an argument of {}", syntax.word);
  Checked a = integer(*syntax.parts[0], what), b = integer(*syntax.parts[1], what);
  if (is_constant(a.expr)) std::swap(a, b);
  if (is_constant(b.expr)) {
    const Integer mask = b.expr->value.get_num();
    if (op == Op::and_) return masked(a, mask, place);
    if (op == Op::not_equal) b = combine(Op::subtract, {b, masked(a, mask, place)}, place);
    return combine(Op::add, {masked(a, ~mask, place), b}, place);
  }
  Integer lo = 0, hi = 0;
  for (const int side : {0, 1}) {
    const Interval& values = intervals_.of((side == 0 ? a : b).expr);
    if (!values.lo || !values.hi) {
      throw fault(syntax.parts[side]->place, what + " must be bounded",
                  "give it a type such as uint<32>, or take a field, as in x[31:0]");
    }
    lo = std::min(lo, floor_of(*values.lo));
    hi = std::max(hi, ceil_of(*values.hi));
  }
  const int width = bits_for(lo, hi);
  std::vector<Checked> digits;
  for (int k = 0; k < width; ++k) {
    const Integer weight = power_of_two(k) * (lo < 0 && k == width - 1 ? -1 : 1);
    const Checked is_set = joined_bits(op, a, b, k, place);
    digits.push_back(
        combine(Op::conditional, {is_set, literal(weight, place), literal(0, place)}, place));
  }
  return combine(Op::add, digits, place);
}

}  // namespace stator::spec
