#include "logic/skolem/best.h"

#include "logic/projection/interval.h"
#include "logic/projection/linearize.h"
#include "logic/projection/polynomial.h"
#include "logic/skolem/pick.h"
#include "logic/theory/linear.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::skolem {
namespace {

using projection::Bound;
using projection::Bounds;
using projection::Polynomial;
using projection::polynomial_in;
using projection::Trend;

// Where a cost is least, were the output free.
struct Aim {
  Term target;             // null if the cost has no such place
  Term prefers_least;      // without a target: where the cost rises; elsewhere it falls
  bool is_strict = false;  // no two values are equally good
  Rational steepness;      // of a linear cost or a distance; otherwise 0
};

// Of a cost that grows with the size of `slope * output + offset`.
std::optional<Aim> aim_at_zero(Term output, Term offset, Term slope) {
  if (slope.is_constant()) {
    const Term target = scaled(-1 / slope.value(), offset);
    const bool is_exact = output.sort() == Sort::real || target.sort() == Sort::integer;
    return Aim{.target = is_exact ? target : floor(target + number(ratio(1, 2))),
               .is_strict = is_exact};
  }
  const auto is_whole = [](Term term) { return term.sort() == Sort::integer; };
  const Integer scale = lcm(Linear(offset).denominator(), Linear(slope).denominator());
  offset = scaled(scale, offset);
  slope = scaled(scale, slope);
  if (!is_whole(output) || !is_whole(offset) || !is_whole(slope)) return std::nullopt;
  return Aim{.target = quotient(slope - scaled(2, offset), scaled(2, slope))};
}

std::optional<Aim> aim_of(Term output, Term cost) {
  Dependence reads({output});
  Linear own;
  for (const auto& [part, weight] : Linear(cost).parts) {
    if (reads(part)) own.add(weight, part);
  }
  const auto& [part, weight] = *own.parts.begin();
  const bool is_square = part.op() == Op::product && part.args()[0] == part.args()[1];
  if (own.parts.size() == 1 && weight > 0 && (part.op() == Op::abs || is_square)) {
    if (const auto inner = polynomial_in(output, part.args()[0]); inner && inner->size() == 2) {
      const Term slope = inner->back();
      std::optional<Aim> aim = aim_at_zero(output, inner->front(), slope);
      if (aim && !is_square && slope.is_constant()) aim->steepness = weight * ::abs(slope.value());
      return aim;
    }
  }
  const Polynomial p = polynomial_in(output, own.term()).value_or(Polynomial());
  if (p.size() == 2) {
    const Term rises = is_nonpositive(p[1].range()) ? truth(false) : less_equal(number(0), p[1]);
    if (p[1].is_constant()) return Aim{{}, rises, true, ::abs(p[1].value())};
    return Aim{{}, rises, equal(p[1], number(0)).is_false()};
  }
  if (const Trend trend = projection::trend_in(output, cost); trend != Trend::unknown) {
    return Aim{{}, truth(trend == Trend::rising)};
  }
  if (p.size() != 3 || !p[2].is_constant() || p[2].value() < 0) return std::nullopt;
  return aim_at_zero(output, p[1], scaled(2, p[2]));
}

Term nearest_to(const Aim& aim, const Bounds& bounds) {
  if (aim.target) return closest_value(bounds, aim.target);
  const Term least = least_value(bounds);
  const Term greatest = greatest_value(bounds);
  if (aim.prefers_least.is_constant()) return aim.prefers_least.is_true() ? least : greatest;
  return least && greatest ? ite(aim.prefers_least, least, greatest) : Term();
}

// Strict bounds are moved inwards by a power of two, which costs a circuit no multiplier. Where
// that leaves nothing between them, every solution is near enough.
Term nearly_best(const Aim& aim, Bounds bounds, Term relation, const Goal& goal, Term care) {
  if (goal.tolerance == 0 || aim.steepness == 0) return {};
  Rational margin = 1;
  while (2 * margin * aim.steepness > goal.tolerance) margin /= 2;
  for (Bound& bound : bounds.lower) {
    if (bound.is_strict) bound = {bound.guard, bound.value + number(margin)};
  }
  for (Bound& bound : bounds.upper) {
    if (bound.is_strict) bound = {bound.guard, bound.value - number(margin)};
  }
  const Term best = nearest_to(aim, bounds);
  const Term has_room = simplify(conjunction(bounds.shadow()), conjunction({care, relation}));
  if (!best || has_room.is_true()) return best;
  return ite(has_room, best,
             pick(bounds.variable, relation, conjunction({care, negation(has_room)})));
}

}  // namespace

Term best_in_interval(Term output, Term relation, const std::vector<Goal>& goals, bool are_last,
                      Term care) {
  const Term linear = projection::linearize(relation, output);
  std::optional<Bounds> bounds = linear ? projection::bounds_on(output, linear) : std::nullopt;
  if (!bounds) return {};
  bounds = with_fewer_bounds(*bounds, conjunction({care, linear}));
  Term region = conjunction({care, conjunction(bounds->conditions)});
  std::vector<std::pair<Term, Term>> cases;
  for (const Goal& goal : goals) {
    const bool is_last = are_last && &goal == &goals.back();
    const std::optional<Aim> aim = aim_of(output, goal.cost);
    if (!aim || (!is_last && (!aim->is_strict || goal.tolerance > 0))) return {};
    Term best = nearest_to(*aim, *bounds);
    if (!best && output.sort() == Sort::real) best = nearly_best(*aim, *bounds, linear, goal, care);
    if (!best) return {};
    cases.emplace_back(goal.when, best);
    region = conjunction({region, negation(goal.when)});
  }
  Term result = cases.back().second;
  if (!are_last && satisfiable(conjunction({region, relation}))) return {};
  // Where no goal applies any solution will do, so the last goal's serves there too.
  for (auto step = cases.rbegin() + 1; step != cases.rend(); ++step) {
    result = ite(step->first, step->second, result);
  }
  return simplify(result, conjunction({care, linear}));
}

}  // namespace stator::skolem
