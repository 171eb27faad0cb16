// The constructors of numbers. Fractions are pulled out of every operation, so a term without real
// variables is an integer term or a weighted sum of integer terms: min(a/4, b/4) is min(a, b)/4.
#include "logic/theory/term.h"

#include <algorithm>

#include "logic/theory/linear.h"
#include "logic/theory/node.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

Sort sort_of_all(const Terms& args) {
  const auto is_real = [](Term arg) { return arg.sort() == Sort::real; };
  return std::any_of(args.begin(), args.end(), is_real) ? Sort::real : Sort::integer;
}

Term number_node(Op op, const Terms& args, const Rational& value = 0) {
  const Sort sort = op == Op::floor ? Sort::integer : sort_of_all(args);
  const Term term = intern({.op = op, .sort = sort, .args = args, .value = value});
  const Range& range = term.range();
  return range.lo && range.lo == range.hi ? number(*range.lo) : term;
}

// The least factor that makes integer terms of both, or 1 if there is none.
Integer common_scale(Term a, Term b) {
  if (a.sort() == Sort::integer && b.sort() == Sort::integer) return 1;
  const Linear first(a);
  const Linear second(b);
  if (!first.has_integer_parts() || !second.has_integer_parts()) return 1;
  return lcm(first.denominator(), second.denominator());
}

Term formula_ite(Term condition, Term then, Term otherwise) {
  if (then.is_true() || then == condition) return disjunction({condition, otherwise});
  if (then.is_false()) return conjunction({negation(condition), otherwise});
  if (otherwise.is_true()) return implies(condition, then);
  if (otherwise.is_false() || otherwise == condition) return conjunction({condition, then});
  if (then == negation(otherwise)) return iff(condition, then);
  return intern({.op = Op::ite, .args = {condition, then, otherwise}});
}

Term extremum(Op op, Term a, Term b) {
  const Range gap = difference(a, b).range();
  if (is_nonpositive(gap)) return op == Op::min ? a : b;
  if (is_nonnegative(gap)) return op == Op::min ? b : a;
  if (const Integer scale = common_scale(a, b); scale != 1) {
    return scaled(ratio(1, scale), extremum(op, scaled(scale, a), scaled(scale, b)));
  }
  if (a.is_constant() || (b < a && !b.is_constant())) std::swap(a, b);
  for (const auto& [outer, inner] : {std::pair(a, b), std::pair(b, a)}) {
    if (outer.op() == op && (outer.args()[0] == inner || outer.args()[1] == inner)) return outer;
  }
  if (a.op() == op && b.is_constant() && a.args()[1].is_constant()) {
    return extremum(op, a.args()[0], extremum(op, a.args()[1], b));
  }
  return number_node(op, {a, b});
}

// Divides `factor` by the returned number, leaving coprime integers with a positive first weight.
Rational pull_content(Term& factor) {
  Linear form(factor);
  const Rational weights = form.content();
  Rational content = ratio(gcd(weights.get_num(), form.constant.get_num()), form.denominator());
  if (form.parts.begin()->second < 0) content = -content;
  form.scale(1 / content);
  factor = form.term();
  return content;
}

// Removes from an integer sum the parts that `divisor` divides, and returns their quotient.
Linear take_multiples(Linear& form, const Integer& divisor) {
  Linear whole;
  for (const auto& [part, weight] : form.parts) {
    if (is_integer(weight / divisor)) whole.add(weight / divisor, part);
  }
  form.add(Rational(-divisor), whole);
  return whole;
}

}  // namespace

Term number(const Rational& value) {
  return intern({.sort = is_integer(value) ? Sort::integer : Sort::real, .value = value});
}

Term variable(const std::string& name, Sort sort, const Range& range) {
  Range own = sort == Sort::boolean ? Range{Rational(0), Rational(1)} : range;
  if (sort == Sort::integer && own.lo) own.lo = ceil_of(*own.lo);
  if (sort == Sort::integer && own.hi) own.hi = floor_of(*own.hi);
  ensure(!own.lo || !own.hi || *own.lo <= *own.hi, "a variable has an empty range");
  return intern({.op = Op::variable, .sort = sort, .name = name, .range = std::move(own)});
}

Term ite(Term condition, Term then, Term otherwise) {
  ensure(condition.sort() == Sort::boolean &&
             (then.sort() == Sort::boolean) == (otherwise.sort() == Sort::boolean),
         "the sorts in a conditional do not fit");
  if (condition.is_constant()) return condition.is_true() ? then : otherwise;
  if (condition.op() == Op::not_) return ite(condition.args()[0], otherwise, then);
  if (then.op() == Op::ite && then.args()[0] == condition) then = then.args()[1];
  if (otherwise.op() == Op::ite && otherwise.args()[0] == condition)
    otherwise = otherwise.args()[2];
  if (then == otherwise) return then;
  if (then.sort() == Sort::boolean) return formula_ite(condition, then, otherwise);
  if (const Integer scale = common_scale(then, otherwise); scale != 1) {
    return scaled(ratio(1, scale), ite(condition, scaled(scale, then), scaled(scale, otherwise)));
  }
  return number_node(Op::ite, {condition, then, otherwise});
}

Term sum(const Terms& parts) {
  Linear total;
  for (const Term part : parts) total.add(1, part);
  return total.term();
}

Term operator+(Term a, Term b) { return sum({a, b}); }
Term operator-(Term a, Term b) { return difference(a, b).term(); }
Term operator-(Term a) { return scaled(-1, a); }

Term operator*(Term a, Term b) {
  if (a.is_constant()) return scaled(a.value(), b);
  if (b.is_constant()) return scaled(b.value(), a);
  const Rational first = pull_content(a);
  const Rational second = pull_content(b);
  return scaled(first * second, number_node(Op::product, {std::min(a, b), std::max(a, b)}));
}

Term scaled(const Rational& factor, Term a) {
  Linear form;
  form.add(factor, a);
  return form.term();
}

Term floor(Term a) {
  if (a.sort() == Sort::integer) return a;
  const Linear form(a);
  if (!form.has_integer_parts()) return number_node(Op::floor, {a});
  const Integer scale = form.denominator();
  return div(scaled(scale, a), scale);
}

Term div(Term a, const Integer& divisor) {
  ensure(divisor > 0, "a divisor is not positive");
  if (a.sort() != Sort::integer) return floor(scaled(ratio(1, divisor), a));
  if (divisor == 1) return a;
  Linear rest(a);
  const Term whole = take_multiples(rest, divisor).term();
  const Integer common = gcd(rest.content().get_num(), divisor);
  rest.scale(ratio(1, common));
  rest.constant = floor_of(rest.constant);
  const Term dividend = rest.term();
  const Integer by = divisor / common;
  if (by == 1) return whole + dividend;
  return whole + number_node(Op::div, {dividend}, by);
}

Term mod(Term a, const Integer& divisor) {
  if (a.sort() != Sort::integer) {
    const Integer scale = common_scale(a, a);
    if (scale == 1) return a - scaled(divisor, div(a, divisor));
    return scaled(ratio(1, scale), mod(scaled(scale, a), scale * divisor));
  }
  ensure(divisor > 0, "a divisor is not positive");
  Linear rest(a);
  take_multiples(rest, divisor);
  const Term dividend = rest.term();
  if (const Term times = div(dividend, divisor); times.is_constant()) {
    return dividend - scaled(divisor, times);
  }
  if (dividend.op() == Op::mod && is_integer(dividend.value() / divisor)) {
    return mod(dividend.args()[0], divisor);
  }
  return number_node(Op::mod, {dividend}, divisor);
}

Term min(Term a, Term b) { return extremum(Op::min, a, b); }
Term max(Term a, Term b) { return extremum(Op::max, a, b); }

Term abs(Term a) {
  if (is_nonnegative(a.range())) return a;
  if (is_nonpositive(a.range())) return -a;
  if (const Integer scale = common_scale(a, a); scale != 1) {
    return scaled(ratio(1, scale), abs(scaled(scale, a)));
  }
  return number_node(Op::abs, {a.op() == Op::sum && a.coefficients()[0] < 0 ? -a : a});
}

Term quotient(Term dividend, Term divisor) {
  ensure(dividend.sort() == Sort::integer && divisor.sort() == Sort::integer,
         "a quotient is not over integers");
  if (divisor.is_constant()) {
    return divisor.value() == 0 ? divisor : floor(scaled(1 / divisor.value(), dividend));
  }
  if (is_nonpositive(divisor.range())) return number_node(Op::quotient, {-dividend, -divisor});
  return number_node(Op::quotient, {dividend, divisor});
}

Term square_root(Term a) { return number_node(Op::square_root, {floor(a)}); }

}  // namespace stator::theory
