#include "logic/skolem/polish.h"

#include "logic/projection/area.h"
#include "logic/theory/linear.h"
#include "logic/theory/projection.h"
#include "logic/theory/walk.h"

namespace stator::skolem {
namespace {

using namespace theory;
using projection::area_of;

constexpr int deepest_mirror = 8;

// `-term`, with the sign pushed through extrema and divisions.
Term mirrored(Term term, int depth = deepest_mirror) {
  const Terms& a = term.args();
  if (depth == 0) return -term;
  if (term.op() == Op::min) return max(mirrored(a[0], depth - 1), mirrored(a[1], depth - 1));
  if (term.op() == Op::max) return min(mirrored(a[0], depth - 1), mirrored(a[1], depth - 1));
  if (term.op() != Op::div) return -term;
  const Integer& divisor = term.value().get_num();
  return projection::smallest({-term, div(number(divisor - 1) - a[0], divisor)});
}

// Terms that equal `part` and expose one of its arguments, which the sum around it may cancel.
Terms spellings_of(Term part, const Rational& weight) {
  const Terms& a = part.args();
  const Term zero = number(0);
  if (part.op() == Op::div && is_integer(weight / part.value())) {
    return {scaled(1 / part.value(), a[0] - mod(a[0], part.value().get_num()))};
  }
  if (part.op() == Op::min) return {a[0] - max(a[0] - a[1], zero), a[1] - max(a[1] - a[0], zero)};
  if (part.op() == Op::max) return {a[0] + max(a[1] - a[0], zero), a[1] + max(a[0] - a[1], zero)};
  return {};
}

Term respelled(Linear form, Term part, Term spelling) {
  form.add(form.take(part), spelling);
  return form.term();
}

Term polish_sum(Term total) {
  const Linear form(total);
  for (const auto& [part, weight] : form.parts) {
    for (const Term spelling : spellings_of(part, weight)) {
      const Term other = respelled(form, part, spelling);
      if (Linear(other).parts.size() < form.parts.size()) return polish_sum(other);
    }
  }
  return total;
}

Term polish_choice(Term choice) {
  const Term condition = choice.args()[0];
  const Term a = choice.args()[1];
  const Term b = choice.args()[2];
  if (condition == less_equal(a, b) || condition == less(a, b))
    return a == -b ? -abs(a) : min(a, b);
  if (condition == less_equal(b, a) || condition == less(b, a)) return a == -b ? abs(a) : max(a, b);
  return choice;
}

// Every use of a part is changed alike, so that the functions go on sharing it.
Term polish_sign(Term part) {
  if (part.op() != Op::min && part.op() != Op::max && part.op() != Op::div) return part;
  const Term mirror = mirrored(part);
  const bool is_plainer = area_of(mirror) < area_of(part);
  return is_plainer ? -mirror : part;
}

// A comparison of a choice among constants is a formula over its conditions.
Term polish_comparison(Term comparison) {
  const Term choice = comparison.args()[0];
  if (choice.op() != Op::ite) return comparison;
  const Terms& a = choice.args();
  if (!a[1].is_constant() && !a[2].is_constant()) return comparison;
  const auto compared = [&](Term arm) {
    const Term result = with_args(comparison, {arm, comparison.args()[1]});
    return is_comparison(result) && arm.op() == Op::ite ? polish_comparison(result) : result;
  };
  return projection::smallest({comparison, simplify(ite(a[0], compared(a[1]), compared(a[2])))});
}

Term polish_part(Term part) {
  if (part.op() == Op::sum) return polish_sum(part);
  if (is_comparison(part)) return polish_comparison(part);
  return part.op() == Op::ite && part.sort() != Sort::boolean ? polish_choice(part) : part;
}

Terms rewritten(Terms terms, Term (*change)(Term)) {
  for (Term& term : terms) term = rewrite(term, change);
  return terms;
}

}  // namespace

Terms polish(const Terms& functions) {
  const Terms plain = rewritten(functions, polish_part);
  const Terms turned = rewritten(rewritten(functions, polish_sign), polish_part);
  return area_of(turned) < area_of(plain) ? turned : plain;
}

}  // namespace stator::skolem
