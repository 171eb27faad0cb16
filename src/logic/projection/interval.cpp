#include "logic/projection/interval.h"

#include <algorithm>

#include "logic/projection/area.h"
#include "logic/projection/opaque.h"
#include "logic/theory/linear.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::projection {
namespace {

enum class Side { lower, upper };

// A bound that the variable can reach.
struct Limit {
  Side side;
  Term guard, value;

  Term is_passed_by(Term other) const {
    return conjunction({guard, side == Side::lower ? less(other, value) : less(value, other)});
  }

  Term applied_to(Term other) const {
    const Term held = side == Side::lower ? max(other, value) : min(other, value);
    if (guard.is_true() || held == other) return held;
    return ite(is_passed_by(other), value, other);
  }
};

// Constants come first, where ranges may cancel them, and guards last, where they can absorb the
// comparison. `ignores_strictness` gives the closure of a real interval.
std::optional<std::vector<Limit>> limits_on(const Bounds& bounds, Side side,
                                            bool ignores_strictness = false) {
  std::vector<Limit> limits;
  for (const Bound& bound : side == Side::lower ? bounds.lower : bounds.upper) {
    const Term value = ignores_strictness    ? bound.value
                       : side == Side::lower ? bounds.nearest_above(bound)
                                             : bounds.nearest_below(bound);
    if (!value) return std::nullopt;
    limits.push_back({side, bound.guard, value});
  }
  const auto rank = [&](const Limit& limit) {
    const bool is_constant = limit.value.is_constant();
    const Rational inwards = !is_constant          ? Rational(0)
                             : side == Side::lower ? limit.value.value()
                                                   : Rational(-limit.value.value());
    return std::tuple(!limit.guard.is_true(), !is_constant, inwards);
  };
  std::stable_sort(limits.begin(), limits.end(),
                   [&](const Limit& a, const Limit& b) { return rank(a) < rank(b); });
  return limits;
}

Term tightest(const std::optional<std::vector<Limit>>& limits) {
  if (!limits || limits->empty() || !limits->front().guard.is_true()) return {};
  Term value = limits->front().value;
  for (const Limit& limit : *limits) value = limit.applied_to(value);
  return value;
}

Term inside_open_interval(const Bounds& bounds) {
  const Term lo = tightest(limits_on(bounds, Side::lower, true));
  const Term hi = tightest(limits_on(bounds, Side::upper, true));
  if (lo && hi) return scaled(ratio(1, 2), lo + hi);
  if (lo && bounds.upper.empty()) return lo + number(1);
  return hi && bounds.lower.empty() ? hi - number(1) : Term();
}

Term respects(Term probe, const Bound& bound, Side side) {
  const auto before = bound.is_strict ? less : less_equal;
  return implies(bound.guard,
                 side == Side::lower ? before(bound.value, probe) : before(probe, bound.value));
}

// `condition ? a : b`, with what the two have in common outside.
Term selected(Term condition, Term a, Term b) {
  const Linear other(b);
  Linear common;
  for (const auto& [part, weight] : Linear(a).parts) {
    if (other.weight(part) == weight) common.add(weight, part);
  }
  const Term shared = common.term();
  return shared + ite(condition, a - shared, b - shared);
}

// Many bounds whose guards exclude each other take one comparator if their values are selected
// first.
void join_exclusive(std::vector<Bound>& bounds, Solver& solver, OpaqueProducts& products) {
  constexpr std::size_t several = 3;
  const auto differs_by_constant = [](const Bound& a, const Bound& b) {
    return a.is_strict == b.is_strict && difference(a.value, b.value).parts.empty();
  };
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    Bound joined = bounds[i];
    std::vector<Bound> rest(bounds.begin(), bounds.begin() + i + 1);
    for (std::size_t j = i + 1; j < bounds.size(); ++j) {
      const Bound& next = bounds[j];
      if (differs_by_constant(bounds[i], next) &&
          !solver.check({products.hide(joined.guard), products.hide(next.guard)})) {
        joined.value = selected(next.guard, next.value, joined.value);
        joined.guard = disjunction({joined.guard, next.guard});
      } else {
        rest.push_back(next);
      }
    }
    if (bounds.size() - rest.size() + 1 < several) continue;
    joined.guard = simplify(joined.guard);
    rest[i] = joined;
    bounds = rest;
  }
}

// Of two quotients by one divisor, the tighter is that of the tighter dividend.
void join_quotients(std::vector<Bound>& bounds, Side side) {
  for (std::size_t i = 0; i < bounds.size(); ++i) {
    for (std::size_t j = bounds.size(); --j > i;) {
      const Term a = bounds[i].value;
      const Term b = bounds[j].value;
      if (a.op() != Op::quotient || b.op() != Op::quotient) continue;
      const Term divisor = a.args()[1];
      if (divisor != b.args()[1] || !is_nonnegative(divisor.range())) continue;
      if (bounds[i].guard != bounds[j].guard || bounds[i].is_strict || bounds[j].is_strict)
        continue;
      const Term tighter =
          side == Side::lower ? max(a.args()[0], b.args()[0]) : min(a.args()[0], b.args()[0]);
      bounds[i].value = quotient(simplify(tighter), divisor);
      bounds.erase(bounds.begin() + j);
    }
  }
}

// A bound without a guard always stays, for a chain to start from.
void drop_needless(std::vector<Bound>& bounds, Side side, Term probe, Solver& solver,
                   OpaqueProducts& products) {
  std::stable_sort(bounds.begin(), bounds.end(), [](const Bound& a, const Bound& b) {
    return area_of(a.value) < area_of(b.value);
  });
  for (std::size_t i = bounds.size(); i-- > 0;) {
    Terms passed;
    bool has_anchor = !bounds[i].guard.is_true();
    for (std::size_t j = 0; j < bounds.size(); ++j) {
      const Term held = products.hide(respects(probe, bounds[j], side));
      passed.push_back(j == i ? negation(held) : held);
      has_anchor = has_anchor || (j != i && bounds[j].guard.is_true());
    }
    if (has_anchor && !solver.check(passed)) bounds.erase(bounds.begin() + i);
  }
  join_exclusive(bounds, solver, products);
}

}  // namespace

Bounds with_fewer_bounds(Bounds bounds, Term care) {
  join_quotients(bounds.lower, Side::lower);
  join_quotients(bounds.upper, Side::upper);
  constexpr std::size_t few = 2;  // simplify() sees through a chain of two
  if (bounds.lower.size() <= few && bounds.upper.size() <= few) return bounds;
  const Term probe = fresh_variable(bounds.variable.sort());
  OpaqueProducts products({});
  Solver solver(Solver::Effort::light);
  solver.add(products.hide(care));
  try {
    if (bounds.lower.size() > few)
      drop_needless(bounds.lower, Side::lower, probe, solver, products);
    if (bounds.upper.size() > few)
      drop_needless(bounds.upper, Side::upper, probe, solver, products);
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
  }
  return bounds;
}

Term least_value(const Bounds& bounds) { return tightest(limits_on(bounds, Side::lower)); }
Term greatest_value(const Bounds& bounds) { return tightest(limits_on(bounds, Side::upper)); }

Term closest_value(const Bounds& bounds, Term target) {
  const auto lower = limits_on(bounds, Side::lower);
  const auto upper = limits_on(bounds, Side::upper);
  if (!lower || !upper) return {};
  Term capped = target;
  for (const Limit& limit : *upper) capped = limit.applied_to(capped);
  Term raised = target;
  Term value = capped;
  for (const Limit& limit : *lower) {
    // Capping passes no lower bound, so the first one that matters is compared with the target
    // itself, alongside the upper bounds rather than after them.
    if (raised == target) {
      raised = limit.applied_to(target);
      if (raised == target) continue;
      value = capped == target ? raised : ite(limit.is_passed_by(target), limit.value, capped);
    } else {
      value = limit.applied_to(value);
    }
  }
  return value;
}

Term any_value(const Bounds& bounds) {
  const Term end =
      smallest({least_value(bounds), greatest_value(bounds), closest_value(bounds, number(0))});
  return end || bounds.variable.sort() != Sort::real ? end : inside_open_interval(bounds);
}

}  // namespace stator::projection
