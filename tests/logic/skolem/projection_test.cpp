#include "logic/theory/projection.h"

#include <gtest/gtest.h>

#include "logic/theory/random_terms.h"
#include "logic/theory/solver.h"

namespace stator::theory {
namespace {

Terms parameters() {
  return {small_integer("a", -4, 5), small_integer("b", 0, 4), variable("flag", Sort::boolean)};
}

void expect_exact_projections(RandomTerms::Kind kind, unsigned count) {
  const Terms bound{small_integer("u", -3, 4), small_integer("v", 0, 3),
                    variable("w", Sort::boolean)};
  Terms all = parameters();
  all.insert(all.end(), bound.begin(), bound.end());
  for (unsigned seed = first_seed(); seed < first_seed() + rounds(count); ++seed) {
    RandomTerms random(seed, all, kind);
    const Term formula = conjunction({random.formula(2), random.formula(1), random.formula(0)});
    const Term care = RandomTerms(seed, parameters(), kind).formula(0);
    SCOPED_TRACE(std::to_string(seed) + ": " + to_text(formula));
    const Term shadow = project(formula, bound, care);
    for_each_point(parameters(), [&](Assignment& point) {
      if (evaluate(care, point) == 0) return;
      bool has_solution = false;
      const auto visit = [&](Assignment& at) {
        has_solution = has_solution || evaluate(formula, at) != 0;
      };
      for_each_point(bound, visit, point);
      ASSERT_EQ(evaluate(shadow, point) != 0, has_solution) << to_text(shadow);
    });
  }
}

TEST(Project, AgreesWithBruteForce) { expect_exact_projections(RandomTerms::Kind::divisions, 60); }
TEST(Project, AgreesOnProducts) { expect_exact_projections(RandomTerms::Kind::products, 25); }

TEST(Project, KnowsTheIntegersFromTheReals) {
  for (const Sort sort : {Sort::integer, Sort::real}) {
    const Term x = variable("x", sort);
    const Term y = variable("y", sort);
    const Term between = conjunction({less(number(1), y), less(y, x)});
    EXPECT_EQ(project(between, {y}), less(number(sort == Sort::real ? 1 : 2), x));
  }
}

TEST(Project, FindsAnIntegerBetweenReals) {
  const Term lo = variable("lo", Sort::real);
  const Term hi = variable("hi", Sort::real);
  const Term n = variable("n", Sort::integer);
  const Term shadow = project(conjunction({less(lo, n), less(n, hi)}), {n});
  EXPECT_TRUE(valid(iff(shadow, less(floor(lo) + number(1), hi))));
}

TEST(Project, EliminatesAlternatingQuantifiers) {
  const Term x = variable("x", Sort::integer);
  const Term y = variable("y", Sort::integer);
  const Term w = variable("w", Sort::integer);
  const Term least = forall({w}, implies(less(x, scaled(3, w)), less_equal(y, w)));
  EXPECT_EQ(eliminate_quantifiers(least), less_equal(scaled(3, y), x + number(3)));
  EXPECT_TRUE(eliminate_quantifiers(forall({x}, exists({y}, equal(x, div(y, 2))))).is_true());
}

TEST(Simplify, FusesNeighbours) {
  const Term x = variable("x", Sort::integer);
  const Term y = variable("y", Sort::integer);
  Terms points;
  for (int i = 0; i < 6; ++i)
    points.push_back(conjunction({equal(x, number(i)), equal(y, number(i))}));
  const Term line = simplify(disjunction(points));
  EXPECT_EQ(line.op(), Op::and_);
  EXPECT_EQ(line.args().size(), 3U);
  EXPECT_EQ(simplify(min(x, y + number(1)), less(x, y)), x);
}

TEST(Simplify, KeepsValuesWithinCare) {
  for (unsigned seed = first_seed(); seed < first_seed() + rounds(100); ++seed) {
    RandomTerms random(seed, parameters(), RandomTerms::Kind::products);
    const Term term = seed % 2 == 0 ? random.formula(3) : random.term(3);
    const Term care = random.formula(1);
    const Term simple = simplify(term, care);
    for_each_point(parameters(), [&](Assignment& point) {
      ASSERT_TRUE(evaluate(care, point) == 0 || evaluate(term, point) == evaluate(simple, point))
          << seed << ": " << to_text(term) << " became " << to_text(simple);
    });
  }
}

}  // namespace
}  // namespace stator::theory
