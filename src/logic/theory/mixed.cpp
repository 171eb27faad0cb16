// The reals are eliminated by the method of Fourier and Motzkin, isl solves for the integers, and
// each real then takes a value between its bounds. Unlike branch and bound, this always ends.
#include "logic/theory/mixed.h"

#include <algorithm>

#include "logic/theory/cube.h"
#include "logic/theory/polyhedra.h"

namespace stator::theory {
namespace {

struct Limit {
  Term value;
  bool is_strict;
};

struct Interval {
  std::vector<Limit> lower, upper;
  Terms shadow;  // the cube without the variable
};

Interval interval_of(Term real, const Terms& cube) {
  Interval result;
  if (real.range().lo) result.lower.push_back({number(*real.range().lo), false});
  if (real.range().hi) result.upper.push_back({number(*real.range().hi), false});
  for (const Term literal : cube) {
    Constraint constraint = constraint_of(literal);
    const Rational weight = constraint.form.take(real);
    if (weight == 0) {
      result.shadow.push_back(literal);
      continue;
    }
    const Limit end{scaled(-1 / weight, constraint.form.term()), constraint.op == Op::less};
    if (weight < 0 || constraint.op == Op::equal) result.lower.push_back(end);
    if (weight > 0 || constraint.op == Op::equal) result.upper.push_back(end);
  }
  for (const Limit& below : result.lower) {
    for (const Limit& above : result.upper) {
      const bool is_open = below.is_strict || above.is_strict;
      result.shadow.push_back((is_open ? less : less_equal)(below.value, above.value));
    }
  }
  return result;
}

Rational value_within(const Interval& interval, Evaluator& point) {
  std::vector<Rational> lower;
  std::vector<Rational> upper;
  for (const Limit& end : interval.lower) lower.push_back(point(end.value));
  for (const Limit& end : interval.upper) upper.push_back(point(end.value));
  if (lower.empty() && upper.empty()) return 0;
  if (lower.empty()) return std::ranges::min(upper) - 1;
  if (upper.empty()) return std::ranges::max(lower) + 1;
  return (std::ranges::max(lower) + std::ranges::min(upper)) / 2;
}

}  // namespace

std::optional<Assignment> mixed_point(const Terms& cube) {
  const Terms literals = conjuncts_of(conjunction(merge_bounds(cube)));
  if (literals == Terms{truth(false)}) return std::nullopt;
  const Terms variables = variables_in(literals);
  Term real;
  std::size_t fewest_pairs = 0;
  for (const Term candidate : variables) {
    if (candidate.sort() != Sort::real) continue;
    const auto count = [&](int sign) {
      return std::count_if(literals.begin(), literals.end(), [&](Term literal) {
        return sgn(constraint_of(literal).form.weight(candidate)) == sign;
      });
    };
    const std::size_t pairs = count(-1) * count(1);
    if (real && pairs >= fewest_pairs) continue;
    real = candidate;
    fewest_pairs = pairs;
  }
  if (!real) return integer_point(literals, variables);
  const Interval interval = interval_of(real, literals);
  std::optional<Assignment> solution = mixed_point(interval.shadow);
  if (!solution) return solution;
  Evaluator point = evaluator_at(*solution);
  (*solution)[real] = value_within(interval, point);
  return solution;
}

}  // namespace stator::theory
