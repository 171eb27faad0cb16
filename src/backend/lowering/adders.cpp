#include "backend/lowering/adders.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "backend/lowering/recipes.h"

namespace stator::lowering {
namespace {

using circuit::Builder;
using circuit::Interval;
using circuit::NodeId;

// node * 2^shift
struct Shifted {
  NodeId node = circuit::no_node;
  int shift = 0;
};

Interval range_of(const Builder& builder, const Shifted& a) {
  return {builder[a.node].lo << a.shift, builder[a.node].hi << a.shift};
}

// a + b or a - b. The bits of `a` that lie below all of `b` go past the adder.
Shifted combine(Builder& builder, Shifted a, Shifted b, bool subtract) {
  if (!subtract && a.shift > b.shift) std::swap(a, b);
  const int common = std::min(a.shift, b.shift);
  a.shift -= common;
  b.shift -= common;
  if (a.shift > 0) return {builder.subtract(builder.shift_left(a.node, a.shift), b.node), common};
  const Interval x = range_of(builder, a), y = range_of(builder, b);
  const NodeId top = builder.shift_right(a.node, b.shift);
  const NodeId high = subtract ? builder.subtract(top, b.node) : builder.add(top, b.node);
  const Interval range =
      subtract ? Interval{x.lo - y.hi, x.hi - y.lo} : Interval{x.lo + y.lo, x.hi + y.hi};
  return {builder.within(builder.concat(high, a.node, b.shift), range), common};
}

// Adds the two that are ready first, again and again, which gives the shallowest tree.
Shifted add_tree(Builder& builder, const std::vector<Shifted>& addends) {
  std::multimap<std::pair<int, int>, Shifted> queue;
  const auto push = [&](const Shifted& a) {
    queue.emplace(std::pair(builder.depth(a.node), a.shift), a);
  };
  const auto pop = [&] { return queue.extract(queue.begin()).mapped(); };
  for (const Shifted& addend : addends) push(addend);
  while (queue.size() > 1) {
    const Shifted first = pop();
    push(combine(builder, first, pop(), false));
  }
  return pop();
}

// What is added and what is taken away are summed apart, so that there is a single subtractor.
class SignedSum {
 public:
  explicit SignedSum(Builder& builder) : builder_(builder) {}

  // `filler` is as in a Reciprocal.
  void add(NodeId node, const Integer& factor, Integer filler = 0) {
    if (factor == 0) return;
    const Recipe recipe = recipe_for(abs(factor), builder_[node].width);
    for (const Digit& stage : recipe.stages) {
      const Interval range = builder_.range(node);
      const Integer by = power_of_two(stage.shift) + (stage.negative ? -1 : 1);
      node = combine(builder_, filled(node, stage.shift, filler), {node, 0}, stage.negative).node;
      node = builder_.within(node, {range.lo * by + filler, range.hi * by + filler});
      filler = 0;
    }
    for (const Digit& digit : recipe.digits) {
      const bool is_highest = &digit == &recipe.digits.back();
      (digit.negative != (factor < 0) ? minus_ : plus_)
          .push_back(filled(node, digit.shift, is_highest ? filler : Integer(0)));
    }
  }

  NodeId total(const Integer& constant) {
    if (plus_.empty() && minus_.empty()) return builder_.constant(constant);
    if (plus_.empty()) {
      const Shifted minus = add_tree(builder_, minus_);
      return builder_.subtract(builder_.constant(constant),
                               builder_.shift_left(minus.node, minus.shift));
    }
    Shifted sum = add_tree(builder_, plus_);
    if (!minus_.empty()) sum = combine(builder_, sum, add_tree(builder_, minus_), true);
    const NodeId high = builder_.add(sum.node, builder_.constant(constant >> sum.shift));
    return builder_.concat(high, builder_.constant(constant), sum.shift);
  }

 private:
  // node * 2^shift + filler
  Shifted filled(NodeId node, int shift, const Integer& filler) {
    if (filler == 0) return {node, shift};
    const int zeros = trailing_zeros(filler);
    return {builder_.concat(node, builder_.constant(filler >> zeros), shift - zeros), zeros};
  }

  Builder& builder_;
  std::vector<Shifted> plus_, minus_;
};

// A number that is the same modulo 2^width, if that is cheaper to multiply by.
Integer cheapest_congruent(const Integer& factor, int width) {
  const auto cost = [&](const Integer& by) {
    return by == 0 ? -1 : recipe_for(abs(by), width).cost + (by < 0 ? width / 2 : 0);
  };
  Integer best = factor;
  for (const bool is_signed : {true, false}) {
    const Integer other = circuit::wrap(factor, width, is_signed);
    if (other != best && cost(other) < cost(best)) best = other;
  }
  return best;
}

// Terms whose bits do not overlap, as in 16 * high + low, stand side by side and need no adder. A
// bit that is taken away can be the sign above the others.
void pack_fields(Builder& builder, std::vector<Multiple>& multiples) {
  const auto is_field = [&](const Multiple& each) {
    const circuit::Node& node = builder[each.node];
    const bool is_bit = node.width == 1 && !node.is_signed;
    return mpz_popcount(Integer(abs(each.factor)).get_mpz_t()) == 1 && (each.factor > 0 || is_bit);
  };
  const auto others = std::stable_partition(multiples.begin(), multiples.end(), is_field);
  std::stable_sort(multiples.begin(), others, [](const Multiple& a, const Multiple& b) {
    return abs(a.factor) < abs(b.factor);
  });
  std::vector<Multiple> packed;
  for (auto high = multiples.begin(); high != others; ++high) {
    const auto low = std::find_if(packed.begin(), packed.end(), [&](const Multiple& each) {
      const circuit::Node& node = builder[each.node];
      return each.factor > 0 && !node.is_signed && each.factor << node.width <= abs(high->factor);
    });
    if (low == packed.end()) {
      packed.push_back(*high);
      continue;
    }
    const NodeId top = high->factor < 0 ? builder.truncate(high->node, 1, true) : high->node;
    low->node =
        builder.concat(top, low->node, trailing_zeros(high->factor) - trailing_zeros(low->factor));
  }
  packed.insert(packed.end(), others, multiples.end());
  multiples = std::move(packed);
}

// x + up - down takes one long adder, if the short terms and the constant are summed first.
void gather_short_terms(Builder& builder, std::vector<Multiple>& multiples, Integer& constant,
                        int width) {
  const auto is_short = [&](const Integer& lo, const Integer& hi) {
    return 2 * bits_for(std::min(lo, hi), std::max(lo, hi)) < width;
  };
  std::vector<Multiple> shorter, longer;
  const Integer small = is_short(constant, constant) ? constant : Integer(0);
  Interval range{small, small};
  for (const Multiple& each : multiples) {
    const Integer a = builder[each.node].lo * each.factor, b = builder[each.node].hi * each.factor;
    (is_short(a, b) ? shorter : longer).push_back(each);
    if (is_short(a, b)) range = {range.lo + std::min(a, b), range.hi + std::max(a, b)};
  }
  const bool adds = std::any_of(shorter.begin(), shorter.end(),
                                [](const Multiple& each) { return each.factor > 0; });
  if (longer.empty() || shorter.empty() || (small == 0 && (shorter.size() == 1 || !adds))) return;
  longer.push_back({weighted_sum(builder, shorter, small, range), 1});
  multiples = std::move(longer);
  constant -= small;
}

// The bits of the product that lie below all of the offset are dropped ahead of its adder.
NodeId times_reciprocal(Builder& builder, NodeId word, const Reciprocal& by) {
  const Interval x = builder.range(word);
  const Integer included = by.filler == 0 ? Integer(0) : by.offset, rest = by.offset - included;
  SignedSum sum(builder);
  sum.add(word, by.factor, by.filler);
  const NodeId product =
      builder.within(sum.total(0), {x.lo * by.factor + included, x.hi * by.factor + included});
  const int early = rest == 0 ? 0 : std::min(trailing_zeros(rest), by.shift);
  const NodeId high = builder.shift_right(product, early);
  return builder.shift_right(builder.add(high, builder.constant(rest >> early)), by.shift - early);
}

// Comments on the first adder from the node `first` on.
void explain_division(Builder& builder, NodeId first, const Integer& divisor,
                      const Reciprocal& by) {
  const int zeros = trailing_zeros(divisor);
  const std::string word = zeros == 0 ? "n" : fmt::format("(n >> {})", zeros);
  const std::string offset =
      by.offset == 0 ? "" : (by.offset < 0 ? " - " : " + ") + Integer(abs(by.offset)).get_str();
  for (NodeId id = first; id < builder.size(); ++id) {
    if (builder[id].op != circuit::Op::add && builder[id].op != circuit::Op::subtract) continue;
    builder.describe(id, {},
                     fmt::format("Over this range, n div {} is ({} * {}{}) >> {}.",
                                 divisor.get_str(), word, by.factor.get_str(), offset, by.shift));
    return;
  }
}

}  // namespace

NodeId weighted_sum(Builder& builder, std::vector<Multiple> multiples, const Integer& constant,
                    const Interval& range) {
  if (range.lo == range.hi) return builder.constant(range.lo);
  const int width = bits_for(range.lo, range.hi);
  SignedSum sum(builder);
  Integer offset = constant;
  pack_fields(builder, multiples);
  gather_short_terms(builder, multiples, offset, width);
  // 3x + 3y - 6z takes one multiplication.
  std::map<Integer, std::vector<Multiple>> by_odd_part;
  for (const Multiple& multiple : multiples) {
    const Integer factor = cheapest_congruent(multiple.factor, width);
    if (builder.is_constant(multiple.node) || factor == 0) {
      offset += multiple.factor * builder[multiple.node].lo;
      continue;
    }
    const Integer odd = abs(factor) >> trailing_zeros(factor);
    by_odd_part[odd].push_back({multiple.node, factor / odd});
  }
  for (const auto& [odd, group] : by_odd_part) {
    if (odd == 1 || group.size() == 1) {
      for (const Multiple& multiple : group) sum.add(multiple.node, multiple.factor * odd);
      continue;
    }
    const int sign = sgn(group[0].factor);
    SignedSum inner(builder);
    for (const Multiple& multiple : group) inner.add(multiple.node, multiple.factor * sign);
    sum.add(inner.total(0), odd * sign);
  }
  return builder.within(builder.truncate(sum.total(offset), width, range.lo < 0), range);
}

NodeId divide_by(Builder& builder, NodeId dividend, const Integer& divisor) {
  const Interval range = builder.range(dividend);
  const Interval quotients{floor_div(range.lo, divisor), floor_div(range.hi, divisor)};
  if (quotients.lo == quotients.hi) return builder.constant(quotients.lo);
  const int zeros = trailing_zeros(divisor);
  const NodeId shifted = builder.shift_right(dividend, zeros);
  const Integer odd = divisor >> zeros;
  if (odd == 1) return shifted;
  if (quotients.lo + 1 == quotients.hi) {
    return builder.mux(builder.less(shifted, builder.constant(quotients.hi * odd)),
                       builder.constant(quotients.lo), builder.constant(quotients.hi));
  }
  const Reciprocal reciprocal = reciprocal_of(odd, builder.range(shifted));
  const NodeId first = builder.size();
  const NodeId quotient = builder.within(times_reciprocal(builder, shifted, reciprocal), quotients);
  explain_division(builder, first, divisor, reciprocal);
  return quotient;
}

}  // namespace stator::lowering
