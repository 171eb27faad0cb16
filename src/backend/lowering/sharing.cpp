#include "backend/lowering/sharing.h"

#include <algorithm>
#include <limits>

#include "backend/lowering/ranges.h"
#include "backend/lowering/recipes.h"
#include "logic/theory/walk.h"

namespace stator::lowering {
namespace {

using theory::Linear;
using theory::number;
using theory::Op;
using theory::Term;

// Keeps the search for shared sums linear in the size of the design.
constexpr std::size_t most_bases_per_part = 16;
constexpr int most_periods = 3;

int leading_sign(Term sum) { return sgn(sum.coefficients()[0]); }

Term base_of(Term sum) { return theory::scaled(leading_sign(sum), sum - number(sum.value())); }

Term without_negation(Term formula) {
  return formula.op() == Op::not_ ? formula.args()[0] : formula;
}

// The terms whose order decides a `min` or a `max`. In a clamp, max(low, min(x, high)) with
// low <= high, that is x and low, so both comparators work at once, unless that takes an adder.
std::pair<Term, Term> rivals_in(Term extremum) {
  theory::Terms rivals = extremum.args();
  const bool is_max = extremum.op() == Op::max;
  for (const int side : {0, 1}) {
    const Term inner = rivals[side], limit = rivals[1 - side];
    if (inner.op() != (is_max ? Op::min : Op::max)) continue;
    for (const int inner_side : {0, 1}) {
      const Term other = inner.args()[inner_side], x = inner.args()[1 - inner_side];
      const Term ordered = is_max ? less_equal(limit, other) : less_equal(other, limit);
      const bool needs_adder =
          !limit.is_constant() && theory::difference(x, limit).parts.size() > 2;
      if (!ordered.is_true() || needs_adder) continue;
      rivals[side] = x;
      return is_max ? std::pair(rivals[1], rivals[0]) : std::pair(rivals[0], rivals[1]);
    }
  }
  return is_max ? std::pair(rivals[1], rivals[0]) : std::pair(rivals[0], rivals[1]);
}

// A sum as its positive parts minus the others.
std::pair<Term, Term> sides_of(Term base) {
  const Linear form(base);
  Linear plus, minus;
  for (const auto& [part, weight] : form.parts) {
    (weight > 0 ? plus : minus).add(::abs(weight), part);
  }
  return {plus.term(), minus.term()};
}

}  // namespace

std::optional<Term> remainder_by_cases(Term remainder) {
  const Term x = remainder.args()[0];
  const Integer& divisor = remainder.value().get_num();
  const circuit::Interval range = plain_range(x);
  const Integer first = floor_div(range.lo, divisor), last = floor_div(range.hi, divisor);
  if (last - first >= most_periods || mpz_popcount(divisor.get_mpz_t()) == 1) return std::nullopt;
  Term result;
  for (Integer period = last; period >= first; --period) {
    const Integer start = period * divisor, end = start + divisor;
    Term value = x - number(start);
    if (start == range.hi) value = number(0);
    if (end - 1 == range.lo) value = number(Rational(divisor - 1));
    result = result ? theory::ite(theory::less(x, number(end)), value, result) : value;
  }
  return result;
}

Sharing::Sharing(const theory::Terms& roots) {
  for (const Term root : roots) visit(root);
}

int Sharing::readers(Term term) const {
  const auto found = built_.find(term);
  return found == built_.end() ? 0 : found->second;
}

void Sharing::visit(Term term) {
  if (++built_[term] > 1) return;
  if (theory::is_comparison(term)) return visit_comparison(term);
  if (const auto cases = term.op() == Op::mod ? remainder_by_cases(term) : std::nullopt) {
    return visit(*cases);
  }
  for (const Term arg : term.args()) visit(arg);
  if (term.op() == Op::sum) add_sum(term);
  if (term.op() == Op::div) divisors_[term.args()[0]].insert(term.value().get_num());
  if (term.op() == Op::mod) visit(theory::div(term.args()[0], term.value().get_num()));
  if (term.op() == Op::min || term.op() == Op::max) {
    const auto [first, second] = rivals_in(term);
    visit_comparison(without_negation(theory::less_equal(first, second)));
  }
}

void Sharing::visit_comparison(Term comparison) {
  if (!theory::is_comparison(comparison)) return;
  const Term base = comparison.args()[0];
  bounds_[base].insert(comparison.args()[1].value().get_num());
  for (const Term part : base.op() == Op::sum ? base.args() : theory::Terms{base}) visit(part);
}

void Sharing::add_sum(Term sum) {
  const Term base = base_of(sum);
  theory::Terms& sums = sums_[base];
  sums.push_back(sum);
  if (sums.size() > 1 || sum.args().size() < 2) return;
  theory::Terms& bases = bases_by_last_part_[sum.args().back()];
  if (bases.size() < most_bases_per_part) bases.push_back(sum - number(sum.value()));
}

// base < bound, as a comparison of a sum that is built anyway with a constant.
std::optional<Comparator> Sharing::against_sum(Term base, const Integer& bound,
                                               bool needs_sign_test) const {
  const auto found = sums_.find(base);
  if (found == sums_.end()) return std::nullopt;
  std::optional<Comparator> plain;
  for (const Term sum : found->second) {
    const bool is_reversed = leading_sign(sum) < 0;
    const Rational limit = is_reversed ? Rational(1 - bound) : Rational(bound);
    if (limit + sum.value() == 0) return Comparator{sum, number(0), is_reversed};
    if (plain || needs_sign_test) continue;
    plain = is_reversed ? Comparator{sum, number(limit + sum.value()), true}
                        : Comparator{sum - number(sum.value()), number(limit)};
  }
  return plain;
}

// base < bound, as a comparison of its two sides, if no constant has to be added for that.
std::optional<Comparator> Sharing::between_words(Term base, const Integer& bound) const {
  const auto [plus, minus] = sides_of(base);
  if (minus.is_constant()) return std::nullopt;
  if (bound == 0) return Comparator{plus, minus};
  if (bound == 1) return Comparator{minus, plus, true};
  for (const int strict : {0, 1}) {
    const Term gap = number(Rational(bound - 1 + strict));
    Comparator test{minus + gap, plus};
    if (!built_.contains(test.left)) test = {minus, plus - gap};
    if (!built_.contains(minus + gap) && !built_.contains(plus - gap)) continue;
    return strict == 1 ? Comparator{test.right, test.left}
                       : Comparator{test.left, test.right, true};
  }
  return std::nullopt;
}

Comparator Sharing::comparator_for(Term comparison) const {
  const Term base = comparison.args()[0];
  const Integer value = comparison.args()[1].value().get_num();
  if (comparison.op() == Op::equal) {
    const auto [plus, minus] = sides_of(base);
    return value == 0 ? Comparator{plus, minus} : Comparator{base, number(value)};
  }
  const Integer bound = value + (comparison.op() == Op::less_equal ? 1 : 0);
  if (const auto test = against_sum(base, bound, base.op() != Op::sum)) return *test;
  // One subtractor serves several bounds for less than a comparator each.
  const auto bounds = bounds_.find(base);
  const bool has_several =
      bounds != bounds_.end() && *bounds->second.rbegin() - *bounds->second.begin() > 1;
  if (const auto test = has_several ? std::nullopt : between_words(base, bound)) return *test;
  return {base, number(bound)};
}

// Greater for a cheaper comparator.
int Sharing::merit(Term formula) const {
  const Term comparison = without_negation(formula);
  constexpr int free = std::numeric_limits<int>::max();
  if (!theory::is_comparison(comparison) || built_.contains(comparison)) return free;
  const Term right = comparator_for(comparison).right;
  if (!right.is_constant()) return 0;
  return right.value() == 0 ? free - 1 : trailing_zeros(right.value().get_num());
}

Term Sharing::takes_first(Term extremum) const {
  const auto [first, second] = rivals_in(extremum);
  const Term strict = theory::less(first, second), weak = theory::less_equal(first, second);
  return merit(weak) > merit(strict) ? weak : strict;
}

std::optional<Subsum> Sharing::longest_subsum(const Linear& sum) const {
  std::optional<Subsum> best;
  for (const auto& [part, weight] : sum.parts) {
    const auto found = bases_by_last_part_.find(part);
    if (found == bases_by_last_part_.end()) continue;
    for (const Term base : found->second) {
      const std::size_t size = base.args().size();
      if (size >= sum.parts.size() || (best && size <= best->term.args().size())) continue;
      const int sign = sgn(weight) * sgn(base.coefficients().back());
      std::size_t shared = 0;
      while (shared < size && sum.weight(base.args()[shared]) == sign * base.coefficients()[shared])
        ++shared;
      if (shared == size) best = {base, sign};
    }
  }
  return best;
}

std::optional<Integer> Sharing::earlier_divisor(Term division) const {
  const auto found = divisors_.find(division.args()[0]);
  if (found == divisors_.end()) return std::nullopt;
  const Integer& divisor = division.value().get_num();
  const auto factor =
      std::find_if(found->second.rbegin(), found->second.rend(),
                   [&](const Integer& d) { return d < divisor && divisor % d == 0; });
  return factor == found->second.rend() ? std::nullopt : std::optional(*factor);
}

}  // namespace stator::lowering
