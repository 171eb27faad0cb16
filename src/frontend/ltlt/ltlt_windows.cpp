// The bounded temporal operators of .ltlt, and the forms that look one step back.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/ltlt/ltlt_past.h"
#include "frontend/spec/size_limits.h"

namespace stator::spec {

std::int64_t LtltChecker::bound(const Syntax& syntax, std::int64_t least) {
  const Checked value = number(syntax);
  if (!is_constant(value.expr)) {
    throw fault(syntax.place, "a bound must be a constant: one read at run time is not supported",
                "list its values, as in 'forall k in 0..3: G (req && limit == k -> F[0..k] ack)'");
  }
  const Rational& steps = value.expr->value;
  if (!is_integer(steps)) {
    throw fault(syntax.place,
                fmt::format("a bound must be a whole number of steps, not {}", to_text(steps)),
                fmt::format("write ceil(...) for {} or floor(...) for {}, whichever is safe",
                            ceil_of(steps).get_str(), floor_of(steps).get_str()));
  }
  return number_between(steps.get_num(), "a bound", least, size_limit::steps, syntax.place);
}

LtltChecker::Window LtltChecker::window(const Syntax& from, const Syntax& to) {
  const std::int64_t first = bound(from, 0);
  const std::int64_t last = &from == &to ? first : bound(to, first == 0 ? -1 : 0);
  if (first > last + 1) {
    throw fault(from.place, fmt::format("the range of steps {}..{} is empty", first, last),
                "the smaller bound comes first");
  }
  return {first, last};
}

Checked LtltChecker::future(Op op, Window steps, const Checked& p, const Place& place) {
  if (steps.is_empty()) return {{make_truth(op == Op::always_within, place)}};
  return combine(Expr{.op = op, .from = steps.from, .to = steps.to, .place = place}, {p});
}

Checked LtltChecker::past(Op op, Window steps, const Checked& p, const Syntax& syntax) {
  if (steps.is_empty()) return {{make_truth(op == Op::historically, syntax.place)}};
  if (steps.to == 0) return p;
  // A counter can time a window, but not a delay before it, during which `p` may change freely.
  if (steps.to > short_past && steps.from > 1 && steps.from <= longest_unrolled_past) {
    Checked delayed = p;
    for (std::int64_t i = 0; i < steps.from; ++i) delayed = yesterday(delayed, syntax);
    return past(op, {0, steps.to - steps.from}, delayed, syntax);
  }
  // It is counted against the limits as if unrolled, which it may yet be.
  const int nodes =
      static_cast<int>(std::min(2 * steps.to - steps.from, 2 * longest_unrolled_past));
  builder_.spend(syntax.place, nodes);
  Checked operand = p;
  operand.depth += nodes - 1;
  Checked result =
      combine(Expr{.op = op, .from = steps.from, .to = steps.to, .place = syntax.place}, {operand});
  if (steps.to <= short_past) result.expr = nested_yesterdays(*result.expr);
  if (steps.from > 0) result.reads_output = nullptr;
  if (p.quantifies != nullptr) result.remembers_quantifier = &syntax;
  return result;
}

Checked LtltChecker::yesterday(const Checked& p, const Syntax& syntax) {
  return past(Op::once, {1, 1}, p, syntax);
}

Checked LtltChecker::throughout_past(Window steps, const Checked& p, const Syntax& syntax) {
  return negation(past(Op::once, steps, negation(p, syntax.place), syntax), syntax.place);
}

Checked LtltChecker::bounded_prefix(const Syntax& syntax) {
  const Window steps = window(*syntax.parts[1], *syntax.parts[2]);
  const Checked p = temporal_operand(syntax);
  if (syntax.word == "H") return throughout_past(steps, p, syntax);
  if (syntax.word == "Y" || syntax.word == "O") return past(Op::once, steps, p, syntax);
  return future(syntax.word == "G" ? Op::always_within : Op::eventually_within, steps, p,
                syntax.place);
}

// p U[a..b] q is G[0..a-1] p && X[a] (p W q) && F[a..b] q: if any q in the window serves, the first
// one does. S is its mirror image.
Checked LtltChecker::bounded_infix(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Checked p = formula(*syntax.parts[0]);
  const Window steps = window(*syntax.parts[2], *syntax.parts[3]);
  const Checked q = formula(*syntax.parts[1]);
  if (steps.is_empty()) return {{make_truth(false, place)}};
  const bool is_until = syntax.operators[0] == "U";
  if (!is_until && steps.to <= short_past) {
    Checked result = q;
    for (std::int64_t back = steps.to - 1; back >= 0; --back) {
      result = combine(Op::and_, {p, yesterday(result, syntax)}, place);
      if (back >= steps.from) result = combine(Op::or_, {q, result}, place);
    }
    return result;
  }
  const auto sometime = [&](Window some, const Checked& operand) {
    if (some.to == 0) return operand;
    return is_until ? future(Op::eventually_within, some, operand, place)
                    : past(Op::once, some, operand, syntax);
  };
  std::vector<Checked> parts;
  if (const Window before{0, steps.from - 1}; !before.is_empty()) {
    parts.push_back(is_until ? future(Op::always_within, before, p, place)
                             : throughout_past(before, p, syntax));
  }
  if (steps.from < steps.to) {
    const Checked unbounded = combine(is_until ? Op::weak_until : Op::since, {p, q}, place);
    parts.push_back(sometime({steps.from, steps.from}, unbounded));
  }
  parts.push_back(sometime(steps, q));
  return combine(Op::and_, parts, place);
}

Checked LtltChecker::held(const Syntax& syntax) {
  const Checked p = formula(*syntax.parts[0]);
  return past(Op::historically, {0, bound(*syntax.parts[1], 0) - 1}, p, syntax);
}

Checked LtltChecker::after_first(const Syntax& syntax) {
  return yesterday({{make_truth(true, syntax.place)}}, syntax);
}

Checked LtltChecker::edge(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Checked p = formula(*syntax.parts[0]), before = yesterday(p, syntax);
  if (syntax.word == "rose") return combine(Op::and_, {p, negation(before, place)}, place);
  return combine(Op::and_, {negation(p, place), before}, place);
}

Checked LtltChecker::change(const Syntax& syntax) {
  const Place& place = syntax.place;
  const Checked now = check(*syntax.parts[0]);
  const Checked before = now.expr->is_boolean ? yesterday(now, syntax) : remembered(now, 0, place);
  const Checked differs = compared(Op::not_equal, now, before, place);
  const Checked changed = combine(Op::and_, {after_first(syntax), differs}, place);
  return syntax.word == "changed" ? changed : negation(changed, place);
}

Checked LtltChecker::within_step(Checked value, const Place& place, std::string_view what) {
  if (!value.expr->is_temporal) return value;
  value.expr = with_prev_for_yesterday(with_past_unrolled(value.expr));
  if (!value.expr->is_temporal) return value;
  throw fault(place,
              fmt::format("{} cannot hold a temporal operator, except one that looks back a "
                          "bounded number of steps",
                          what),
              "write Y, rose, held or prev; for O, H or S, declare 'output seen : bool = O p;' and "
              "read that");
}

}  // namespace stator::spec
