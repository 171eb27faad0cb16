#include "verify/netlist/words.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "logic/theory/linear.h"
#include "logic/theory/solver.h"

namespace stator::netlist {
namespace {

using theory::number;

constexpr int most_doubts = 3;
constexpr int most_enumerated_points = 256;

Term whole(const Integer& value) { return number(Rational(value)); }

Integer lowest(int width, bool is_signed) {
  return is_signed ? Integer(-power_of_two(width - 1)) : Integer(0);
}

// The low bits of a word are the word less its high bits. Multiplied out, the products of the high
// bits cancel in a multiplier that is cut into slices.
Term by_slices(Term a, Term b) {
  for (const auto& [sliced, other] : {std::pair(a, b), std::pair(b, a)}) {
    const theory::Linear form(sliced);
    for (const auto& [part, weight] : form.parts) {
      if (part.op() != theory::Op::div || weight > -2) continue;
      const Term rest = by_slices(sliced - scaled(weight, part), other);
      return rest + scaled(weight, by_slices(part, other));
    }
  }
  return a * b;
}

}  // namespace

Words::Words() {
  constexpr int sample_count = 12;
  const auto random = std::make_shared<gmp_randclass>(gmp_randinit_lc_2exp_size, 64);
  for (int i = 0; i < sample_count; ++i) {
    samples_.emplace_back([random](Term variable) {
      const Integer lo = variable.range().lo.value_or(0).get_num();
      const Integer hi = variable.range().hi.value_or(0).get_num();
      return Rational(lo + random->get_z_range(hi - lo + 1));
    });
  }
}

Span Words::span(Term term) const {
  if (const auto found = spans_.find(term); found != spans_.end()) return found->second;
  return {ceil_of(term.range().lo.value_or(0)), floor_of(term.range().hi.value_or(0))};
}

Term Words::noted(Term term, const Span& span) {
  const Span known = this->span(term);
  const Span both{std::max(known.lo, span.lo), std::min(known.hi, span.hi)};
  if (both.lo == both.hi) return whole(both.lo);
  spans_[term] = both;
  return term;
}

Term Words::add(Term a, Term b, const Integer& weight) {
  const Span first = span(a);
  Span second = span(b);
  if (weight < 0) std::swap(second.lo, second.hi);
  return noted(a + theory::scaled(weight, b),
               {first.lo + weight * second.lo, first.hi + weight * second.hi});
}

Term Words::multiply(Term a, Term b) {
  const Span x = span(a);
  const Span y = span(b);
  const auto [lo, hi] = std::minmax<Integer>({x.lo * y.lo, x.lo * y.hi, x.hi * y.lo, x.hi * y.hi});
  return noted(by_slices(a, b), {lo, hi});
}

Term Words::choose(Term condition, Term then, Term otherwise) {
  const Span x = span(then);
  const Span y = span(otherwise);
  return noted(theory::ite(condition, then, otherwise),
               {std::min(x.lo, y.lo), std::max(x.hi, y.hi)});
}

Term Words::shift_left(Term a, int amount) { return add(number(0), a, power_of_two(amount)); }

// A quotient with two values, such as a sign bit, is a comparison: solvers do far better on those.
Term Words::shift_right(Term a, int amount) {
  if (amount == 0) return a;
  const Integer divisor = power_of_two(amount);
  const Span dividend = span(a);
  const Span result{floor_div(dividend.lo, divisor), floor_div(dividend.hi, divisor)};
  if (result.hi - result.lo > 1) {
    return noted(divided(a, divisor, [this](Term term) { return span(term); }), result);
  }
  return theory::ite(theory::less(a, whole(result.hi * divisor)), whole(result.lo),
                     whole(result.hi));
}

Term Words::settle(Term a, int width, bool is_signed) {
  const Integer lo = lowest(width, is_signed);
  Term& known = settled_[{a, lo, width}];
  if (known) return known;
  const Span window{lo, lo + power_of_two(width) - 1};
  const Term moved = centred(a, lo, width);
  const Span reach = span(moved);
  if (window.lo <= reach.lo && reach.hi <= window.hi) return known = moved;
  const Term proved = by_proof(moved, lo, width);
  return known = proved ? noted(proved, window) : moved;
}

Term Words::wrap(Term a, int width, bool is_signed) {
  const Integer lo = lowest(width, is_signed);
  const Integer size = power_of_two(width);
  a = settle(a, width, is_signed);
  return noted(add(a, shift_right(add(a, whole(-lo)), width), -size), {lo, lo + size - 1});
}

// Both ends are cut from the word itself, so that neighbouring fields add up to it term by term.
Term Words::field(Term a, int offset, int width) {
  const Term rest = shift_right(a, offset);
  const Term above = shift_right(a, offset + width);
  return noted(add(rest, above, -power_of_two(width)), {0, power_of_two(width) - 1});
}

// A congruent term, with each arm of a conditional as near to the window as a constant brings it.
Term Words::centred(Term a, const Integer& lo, int width) {
  const Integer size = power_of_two(width);
  const Span known = span(a);
  const bool has_one_window = floor_div(known.lo - lo, size) == floor_div(known.hi - lo, size);
  if (has_one_window || a.op() != theory::Op::ite) {
    if (known.hi - known.lo >= 2 * size) return a;
    return add(a, whole(floor_div(known.lo + known.hi - 2 * lo, 2 * size)), -size);
  }
  Term& moved = moved_[{a, lo, width}];
  if (moved) return moved;
  const Term then = centred(a.args()[1], lo, width);
  return moved = choose(a.args()[0], then, centred(a.args()[2], lo, width));
}

// Every point of the term's variables, or none if they have too many.
std::vector<theory::Evaluator>& Words::all_points(Term a) {
  const theory::Terms variables = theory::variables_of(a);
  const auto [entry, is_new] = points_.try_emplace(variables);
  if (!is_new) return entry->second;
  std::vector<theory::Assignment> points(1);
  for (const Term variable : variables) {
    const Span values = span(variable);
    if ((values.hi - values.lo + 1) * points.size() > most_enumerated_points) return entry->second;
    for (theory::Assignment point : std::exchange(points, {})) {
      for (Rational& value = point[variable] = values.lo; value <= values.hi; ++value) {
        points.push_back(point);
      }
    }
  }
  for (const theory::Assignment& point : points)
    entry->second.push_back(theory::evaluator_at(point));
  return entry->second;
}

// Moves the term by a constant, if samples suggest that this is enough, and enumeration or the
// solver proves it.
Term Words::by_proof(Term a, const Integer& lo, int width) {
  const Integer size = power_of_two(width);
  const auto window_at = [&](theory::Evaluator& sample) {
    return floor_div(sample(a).get_num() - lo, size);
  };
  const Integer window = window_at(samples_[0]);
  const auto agrees = [&](theory::Evaluator& point) { return window_at(point) == window; };
  if (!std::ranges::all_of(samples_, agrees)) return {};
  const Term moved = add(a, whole(window), -size);
  if (std::vector<theory::Evaluator>& points = all_points(a); !points.empty()) {
    return std::ranges::all_of(points, agrees) ? moved : Term();
  }
  if (doubts_ >= most_doubts) return {};
  const Term is_outside = theory::disjunction(
      {theory::less(moved, whole(lo)), theory::less_equal(whole(lo + size), moved)});
  const std::optional<bool> can_be_outside = theory::quickly_satisfiable(is_outside);
  if (!can_be_outside) ++doubts_;
  return can_be_outside.value_or(true) ? Term() : moved;
}

Term Words::congruent(Term a, Term b, int width) {
  const Span gap = span(add(a, b, -1));
  const Integer size = power_of_two(width);
  const Integer multiple = floor_div(gap.hi, size) * size;
  if (multiple - size < gap.lo) return theory::equal(a - b, whole(multiple));
  // The reading under which the words lie in the fewest windows.
  const auto windows = [&](bool is_signed) {
    const Integer lo = lowest(width, is_signed);
    Integer count = 0;
    for (const Term word : {a, b}) {
      count += floor_div(span(word).hi - lo, size) - floor_div(span(word).lo - lo, size);
    }
    return count;
  };
  const bool is_signed = windows(true) < windows(false);
  const Term left = wrap(a, width, is_signed);
  return theory::equal(left, wrap(b, width, is_signed));
}

}  // namespace stator::netlist
