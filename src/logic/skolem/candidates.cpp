#include "logic/skolem/candidates.h"

#include "logic/projection/eliminate.h"
#include "logic/projection/interval.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/pick.h"
#include "logic/theory/cube.h"
#include "logic/theory/polyhedra.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

using projection::Bound;

// An integer between two bounds a constant apart, computed with binary fractions alone. The room
// beyond 1 pays for rounding the weights, so a division becomes a shift. Null if there is no room.
Term binary_approximation(Term lower, Term upper) {
  const Linear exact(lower);
  const Linear gap = difference(upper, lower);
  if (!gap.parts.empty() || gap.constant < 1 || lower.sort() == Sort::integer) return {};
  if (!exact.has_integer_parts() || !is_bounded(lower.range())) return {};
  for (Integer scale = 1; scale < power_of_two(300); scale *= 2) {
    Linear rounded;
    for (const auto& [part, weight] : exact.parts) {
      rounded.add(floor_of(weight * scale + ratio(1, 2)), part);
    }
    Linear error = exact;
    error.add(ratio(-1, scale), rounded);
    const Range spread = error.range();
    if (!spread.lo || !spread.hi) break;
    // floor(n / scale) lies between (n - scale + 1) / scale and n / scale.
    const Integer offset = ceil_of(*spread.hi * scale) + scale - 1;
    if (offset <= (*spread.lo + gap.constant) * scale) {
      return div(rounded.term() + number(offset), scale);
    }
    if (gap.constant == 1) break;
  }
  return {};
}

// A real output under a floor: the floors are picked first, as integer outputs.
Term value_under_floors(Term output, Term cube) {
  Terms unknowns;
  const Term named = projection::name_floors(cube, {output}, unknowns);
  unknowns.push_back(output);
  Substitution values;
  while (!unknowns.empty()) {
    const Term first = unknowns.front();
    unknowns.erase(unknowns.begin());
    const Term shadow = projection::eliminate(substitute(named, values), unknowns, truth(true));
    const Term value = pick(first, shadow, truth(true));
    values[first] = value;
  }
  return values.at(output);
}

// An integer output under a division: the least or the greatest value, as isl finds it.
Terms values_under_divisions(Term output, Terms cube, const Rational& value) {
  const Range& range = output.range();
  if (range.lo || range.hi) return extreme_values(cube, output, !range.lo);
  Dependence reads({output});
  for (const Term literal : cube) {
    Constraint constraint = constraint_of(literal);
    const Rational weight = constraint.form.take(output);
    if (!reads(constraint.form.term())) return extreme_values(cube, output, weight > 0);
  }
  cube.push_back(value < 0 ? less(output, number(0)) : less_equal(number(0), output));
  return extreme_values(cube, output, value < 0);
}

}  // namespace

Terms candidates_from(const Bounds& bounds) {
  Terms result;
  const auto add = [&](Term value) {
    if (!value) return;
    result.push_back(value);
    if (value.op() != Op::sum || value.value() == 0) return;
    const Term bare = value - number(value.value());
    if (bounds.variable.sort() == Sort::real || bare.sort() == Sort::integer)
      result.push_back(bare);
  };
  for (const Bound& below : bounds.lower) {
    add(bounds.nearest_above(below) ? bounds.nearest_above(below) : below.value + number(1));
  }
  for (const Bound& above : bounds.upper) {
    add(bounds.nearest_below(above) ? bounds.nearest_below(above) : above.value - number(1));
  }
  for (const Bound& below : bounds.lower) {
    for (const Bound& above : bounds.upper) {
      if (below.guard != above.guard) continue;
      const bool is_open = below.is_strict || above.is_strict;
      if (bounds.variable.sort() == Sort::real) {
        if (is_open) result.push_back(scaled(ratio(1, 2), below.value + above.value));
      } else if (!is_open) {
        if (const Term near = binary_approximation(below.value, above.value))
          result.push_back(near);
      }
    }
  }
  return result;
}

Terms candidates_despite_gaps(Term output, Term relation) {
  Terms convex;
  Terms result;
  for (const auto& [guard, part] : projection::guarded_conjuncts(relation, {output})) {
    if (projection::bounds_on(output, part)) convex.push_back(implies(guard, part));
    if (is_comparison(atom_of(part)) && !is_constraint(part)) {
      result.push_back(number(nearest_to_zero(output.range()) + result.size() + 1));
    }
  }
  if (const std::optional<Bounds> bounds = projection::bounds_on(output, conjunction(convex))) {
    result.insert(result.end(), {least_value(*bounds), greatest_value(*bounds)});
  }
  std::erase(result, Term());
  return result;
}

Terms candidates_at(Term output, Term relation, Evaluator& point) {
  Dependence reads({output});
  if (!projection::nonlinear_parts(relation, {output}).empty()) return {number(point(output))};
  Terms cube = implicant(relation, point, std::ref(reads));
  std::erase_if(cube, std::not_fn(std::ref(reads)));
  if (const std::optional<Bounds> bounds = projection::bounds_on(output, conjunction(cube))) {
    Terms result = candidates_from(*bounds);
    result.push_back(any_value(*bounds));
    return result;
  }
  if (output.sort() == Sort::real) return {value_under_floors(output, conjunction(cube))};
  return values_under_divisions(output, cube, point(output));
}

}  // namespace stator::skolem
