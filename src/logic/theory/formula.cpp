// The constructors of formulas. A comparison is kept as `sum <op> constant`, where the weights of
// the sum are coprime integers and the first is positive; over the integers `<` becomes `<=`. So
// the ways to write one condition give one term or its negation.
#include <algorithm>

#include "logic/theory/linear.h"
#include "logic/theory/node.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

Term formula_node(Op op, Terms args) { return intern({.op = op, .args = std::move(args)}); }

Term junction(Op op, const Terms& parts) {
  const bool absorbing = op == Op::or_;
  Terms flat;
  for (const Term part : parts) {
    ensure(part.sort() == Sort::boolean, "a number is used as a formula");
    if (part.op() == op) {
      flat.insert(flat.end(), part.args().begin(), part.args().end());
    } else if (!part.is_constant()) {
      flat.push_back(part);
    } else if (part.is_true() == absorbing) {
      return part;
    }
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  for (const Term part : flat) {
    if (part.op() == Op::not_ && std::binary_search(flat.begin(), flat.end(), part.args()[0])) {
      return truth(absorbing);
    }
  }
  if (flat.empty()) return truth(!absorbing);
  return flat.size() == 1 ? flat[0] : formula_node(op, std::move(flat));
}

Term compare_with_zero(Op op, Linear form);

// The truth of `x <op> bound` where it is the same for all x in `range`.
std::optional<bool> decided(Op op, const Range& range, const Rational& bound) {
  if (range.lo && (op == Op::less ? *range.lo >= bound : *range.lo > bound)) return false;
  if (op == Op::equal) {
    if (range.hi && *range.hi < bound) return false;
    if (range.lo == bound && range.hi == bound) return true;
  } else if (range.hi && (op == Op::less ? *range.hi < bound : *range.hi <= bound)) {
    return true;
  }
  return std::nullopt;
}

// `form <op> 0`, where the weights are already in normal form.
Term normal_comparison(Op op, Linear form) {
  Rational bound = -form.constant;
  form.constant = 0;
  bool reads_strictly = false;
  if (form.has_integer_parts()) {
    if (op == Op::equal && !is_integer(bound)) return truth(false);
    reads_strictly = op == Op::less && is_integer(bound);
    bound = floor_of(bound) - (reads_strictly ? 1 : 0);
    if (op == Op::less) op = Op::less_equal;
  }
  const Term left = form.term();
  if (const auto known = decided(op, left.range(), bound)) return truth(*known);
  const Term right = number(bound);
  if (left.op() == Op::ite && left.args()[1].is_constant() && left.args()[2].is_constant()) {
    return ite(left.args()[0], compare_with_zero(op, difference(left.args()[1], right)),
               compare_with_zero(op, difference(left.args()[2], right)));
  }
  return intern({.op = op, .args = {left, right}, .reads_strictly = reads_strictly});
}

Term compare_with_zero(Op op, Linear form) {
  if (form.parts.empty()) {
    const int sign = sgn(form.constant);
    return truth(op == Op::less ? sign < 0 : op == Op::equal ? sign == 0 : sign <= 0);
  }
  const int sign = sgn(form.parts.begin()->second);
  form.scale(sign / form.content());
  if (sign > 0 || op == Op::equal) return normal_comparison(op, std::move(form));
  return negation(normal_comparison(op == Op::less ? Op::less_equal : Op::less, std::move(form)));
}

}  // namespace

Term truth(bool value) {
  static const Term no = intern({.value = 0});
  static const Term yes = intern({.value = 1});
  return value ? yes : no;
}

Term negation(Term a) {
  ensure(a.sort() == Sort::boolean, "a number is used as a formula");
  if (a.is_constant()) return truth(a.is_false());
  return a.op() == Op::not_ ? a.args()[0] : formula_node(Op::not_, {a});
}

Term conjunction(const Terms& parts) { return junction(Op::and_, parts); }
Term disjunction(const Terms& parts) { return junction(Op::or_, parts); }
Term implies(Term a, Term b) { return disjunction({negation(a), b}); }

Term iff(Term a, Term b) {
  ensure(a.sort() == Sort::boolean && b.sort() == Sort::boolean, "a number is used as a formula");
  if (a.is_constant()) return a.is_true() ? b : negation(b);
  if (b.is_constant()) return iff(b, a);
  if (a.op() == Op::not_) return negation(iff(a.args()[0], b));
  if (b.op() == Op::not_) return negation(iff(a, b.args()[0]));
  if (a == b) return truth(true);
  return formula_node(Op::iff, {std::min(a, b), std::max(a, b)});
}

Term exists(const Terms& variables, Term body) {
  Terms args;
  for (const Term free : variables_of(body)) {
    if (std::find(variables.begin(), variables.end(), free) != variables.end())
      args.push_back(free);
  }
  if (args.empty()) return body;
  args.push_back(body);
  return formula_node(Op::exists, std::move(args));
}

Term forall(const Terms& variables, Term body) {
  return negation(exists(variables, negation(body)));
}

Term less_equal(Term a, Term b) { return compare_with_zero(Op::less_equal, difference(a, b)); }
Term less(Term a, Term b) { return compare_with_zero(Op::less, difference(a, b)); }

Term equal(Term a, Term b) {
  return a.sort() == Sort::boolean ? iff(a, b) : compare_with_zero(Op::equal, difference(a, b));
}

}  // namespace stator::theory
