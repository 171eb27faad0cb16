#include "logic/theory/lemmas.h"

#include <algorithm>
#include <numeric>

#include "logic/theory/cube.h"

namespace stator::theory {
namespace {

// (x - a) * (y - b) has the sign that its factors give it, and is linear in x * y, x and y.
Term tangent_planes(Term product, const Rational& a, const Rational& b) {
  const Term x = product.args()[0];
  const Term y = product.args()[1];
  const Term zero = number(0);
  const Term offset = product - scaled(b, x) - scaled(a, y) + number(a * b);
  const auto agree = [&](Term dx, Term dy) {
    return disjunction({conjunction({less_equal(dx, zero), less_equal(dy, zero)}),
                        conjunction({less_equal(zero, dx), less_equal(zero, dy)})});
  };
  return conjunction({implies(agree(x - number(a), y - number(b)), less_equal(zero, offset)),
                      implies(agree(x - number(a), number(b) - y), less_equal(offset, zero))});
}

// The product of two parts, with its factors in a fixed order and grouping.
Term monomial(Term a, Term b) {
  constexpr std::size_t highest_degree = 8;
  Terms factors;
  for (Terms pending{a, b}; !pending.empty();) {
    const Term next = pending.back();
    pending.pop_back();
    if (next.op() != Op::product) factors.push_back(next);
    if (next.op() == Op::product)
      pending.insert(pending.end(), next.args().begin(), next.args().end());
    if (factors.size() > highest_degree) return a * b;
  }
  std::sort(factors.begin(), factors.end());
  return std::accumulate(factors.begin() + 1, factors.end(), factors[0], std::multiplies());
}

// The product with its sums multiplied out.
Term distributed(Term product) {
  const Linear first(product.args()[0]);
  const Linear second(product.args()[1]);
  constexpr std::size_t most_monomials = 9;
  if (first.parts.size() * second.parts.size() > most_monomials) return product;
  Linear total;
  total.add(first.constant, second);
  for (const auto& [a, weight] : first.parts) {
    total.add(weight * second.constant, a);
    for (const auto& [b, other] : second.parts) total.add(weight * other, monomial(a, b));
  }
  return total.term();
}

// The product taken into the branches of a factor.
Term by_branches(Term product) {
  for (int side = 0; side < 2; ++side) {
    const Term factor = product.args()[side];
    if (factor.op() != Op::ite && factor.op() != Op::abs) continue;
    const Branches arms = branches_of(factor);
    const Term other = product.args()[1 - side];
    const auto times = [&](Term arm) { return arm * (other == factor ? arm : other); };
    return ite(arms.condition, times(arms.then), times(arms.otherwise));
  }
  return product;
}

// `gap` is d * factor. Between integers a difference d is at least 1, which makes this stronger.
Term order_lemma(Term gap, Term d, Term factor) {
  const Term zero = number(0);
  const Term least = d.sort() == Sort::integer ? abs(factor) : zero;
  const Term oriented = ite(less(factor, zero), -gap, gap);
  return conjunction({implies(equal(d, zero), equal(gap, zero)),
                      implies(less(zero, d), less_equal(least, oriented)),
                      implies(less(d, zero), less_equal(oriented, -least))});
}

// `total` is d * factor, which is compared with `at` times the factor.
Term multiple_lemma(Term total, Term d, Term factor, const Rational& at) {
  return order_lemma(total - scaled(at, factor), d - number(at), factor);
}

// How two products compare if they share a factor, or are both squares.
Terms orders_of(Term p, Term q, const std::function<Rational(Term)>& value) {
  const Terms& a = p.args();
  const Terms& b = q.args();
  if (a[0] == a[1] && b[0] == b[1]) {
    return {order_lemma(p - q, abs(a[0]) - abs(b[0]), abs(a[0]) + abs(b[0]))};
  }
  for (int i = 0; i < 2; ++i) {
    for (int j = 0; j < 2; ++j) {
      if (a[i] != b[j]) continue;
      const Term apart = a[1 - i] - b[1 - j];
      const Term together = a[1 - i] + b[1 - j];
      return {order_lemma(p - q, apart, a[i]), multiple_lemma(p - q, apart, a[i], value(apart)),
              multiple_lemma(p + q, together, a[i], value(together))};
    }
  }
  return {};
}

// Identities that complete the squares in a sum, as `(x + 10) * (x + 10)` does `x * x + 20 * x`.
// They bring in products that order lemmas can compare with the square of a root.
Terms square_lemmas(Term total) {
  const Linear form(total);
  Terms lemmas;
  for (const auto& [square, leading] : form.parts) {
    if (square.op() != Op::product || square.args()[0] != square.args()[1]) continue;
    const Term base = square.args()[0];
    Linear side(base);
    side.constant += form.weight(base) / (2 * leading);
    for (const auto& [part, weight] : form.parts) {
      if (part.op() != Op::product || part == square) continue;
      if (part.args()[0] == base) side.add(weight / (2 * leading), part.args()[1]);
      if (part.args()[1] == base) side.add(weight / (2 * leading), part.args()[0]);
    }
    if (side.term() == base) continue;
    const Linear completed(side.term() * side.term());
    for (const auto& [product, weight] : completed.parts) {
      if (product.op() == Op::product) lemmas.push_back(equal(product, distributed(product)));
    }
  }
  return lemmas;
}

// The planes at the constant that a factor, or its size, is compared with.
Terms threshold_lemmas(Term comparison, const Terms& products) {
  const Term left = comparison.args()[0];
  const Rational& limit = comparison.args()[1].value();
  std::vector<Rational> points{limit};
  if (left.sort() == Sort::integer && comparison.op() != Op::equal) points.emplace_back(limit + 1);
  Terms lemmas;
  for (const Term product : products) {
    for (int side = 0; side < 2; ++side) {
      const Term factor = product.args()[side];
      const bool is_size = left.op() == Op::abs && left.args()[0] == factor;
      if (left != factor && !is_size) continue;
      const auto add = [&](const Rational& at) {
        lemmas.push_back(side == 0 ? tangent_planes(product, at, 0)
                                   : tangent_planes(product, 0, at));
      };
      for (const Rational& point : points) {
        add(point);
        if (is_size) add(-point);
      }
    }
  }
  return lemmas;
}

}  // namespace

Terms product_lemmas(const Terms& products, const std::function<Rational(Term)>& value) {
  Terms lemmas;
  for (const Term product : products) {
    const Rational a = value(product.args()[0]);
    const Rational b = value(product.args()[1]);
    if (value(product) == a * b) continue;
    lemmas.push_back(tangent_planes(product, a, b));
    lemmas.push_back(tangent_planes(product, 0, 0));
    lemmas.push_back(equal(product, distributed(product)));
    lemmas.push_back(equal(product, by_branches(product)));
    for (const Term other : products) {
      if (other == product) continue;
      const Terms orders = orders_of(std::min(product, other), std::max(product, other), value);
      const auto is_broken = [&](Term order) { return value(order) == 0; };
      std::copy_if(orders.begin(), orders.end(), std::back_inserter(lemmas), is_broken);
    }
  }
  return lemmas;
}

Terms opening_lemmas(const Terms& products, const Terms& parts) {
  Terms lemmas;
  for (const Term product : products) {
    const Terms completed = square_lemmas(distributed(product));
    if (completed.empty() || product.args()[0] == product.args()[1]) continue;
    lemmas.push_back(equal(product, distributed(product)));
    lemmas.insert(lemmas.end(), completed.begin(), completed.end());
  }
  for (const Term part : parts) {
    const Terms found = part.op() == Op::sum  ? square_lemmas(part)
                        : is_comparison(part) ? threshold_lemmas(part, products)
                                              : Terms();
    lemmas.insert(lemmas.end(), found.begin(), found.end());
  }
  return lemmas;
}

}  // namespace stator::theory
