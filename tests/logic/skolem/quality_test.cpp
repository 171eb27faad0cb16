// Functions are no larger than those that an engineer would write, at every width.
#include <gtest/gtest.h>

#include "logic/projection/area.h"
#include "logic/theory/skolem.h"
#include "logic/theory/solver.h"

namespace stator::theory {
namespace {

class Quality : public testing::TestWithParam<int> {
 protected:
  static Term word(const std::string& name) {
    return variable(name, Sort::integer, {Rational(0), Rational(power_of_two(GetParam()) - 1)});
  }

  static void expect_as_small(const SkolemProblem& problem, const Terms& reference) {
    const Skolem result = skolemize(problem);
    EXPECT_TRUE(valid(implies(problem.care, result.domain)));
    EXPECT_LE(10 * projection::area_of(result.functions), 11 * projection::area_of(reference))
        << to_text(result.functions.front()) << "; " << to_text(result.functions.back());
  }

  const Term x = word("x"), p = word("p"), q = word("q"), a = word("a"), b = word("b");
  const Term zero = number(0), always = truth(true);
};

TEST_P(Quality, AConstantServesWhereItCan) {
  expect_as_small({conjunction({less(number(1), a), less_equal(a, x)}), {a}, less(number(1), x)},
                  {number(2)});
}

TEST_P(Quality, AShieldIsAClamp) {
  expect_as_small({less_equal(a, x), {a}, always, {{abs(a - p)}}}, {min(x, p)});
}

TEST_P(Quality, TheGreatestOfThreeIsAChain) {
  const Term is_one = disjunction({equal(a, x), equal(a, p), equal(a, q)});
  expect_as_small(
      {conjunction({is_one, less_equal(x, a), less_equal(p, a), less_equal(q, a)}), {a}},
      {max(x, max(p, q))});
}

TEST_P(Quality, DigitsShareOneDivision) {
  expect_as_small({conjunction({equal(scaled(10, a) + b, x), less(b, number(10))}), {a, b}},
                  {div(x, 10), mod(x, 10)});
}

TEST_P(Quality, ABudgetIsServedInTurn) {
  expect_as_small({less_equal(a + b, x), {a, b}, always, {{abs(a - p) + abs(b - q)}}},
                  {min(x, p), min(q, max(x - p, zero))});
}

TEST_P(Quality, AGuardedQuotientAndRemainderTakeOneDivider) {
  const Term divides = conjunction({equal(a * p + b, x), less(b, p)});
  expect_as_small({implies(less(zero, p), divides), {a, b}},
                  {quotient(x, p), x - p * quotient(x, p)});
}

TEST_P(Quality, ABrakingDistanceTakesOneRoot) {
  expect_as_small({less_equal(a * a + scaled(20, a), x), {a}, always, {{-a}}},
                  {square_root(x + number(100)) - number(10)});
}

TEST_P(Quality, APowerLimitTakesADividerAndARoot) {
  expect_as_small({less_equal(a * a * p, x), {a}, less(zero, p), {{-a}}},
                  {square_root(quotient(x, p))});
}

TEST_P(Quality, TheLargestRectangleIsASquare) {
  const Term half = div(x + number(1), 2);
  expect_as_small({less_equal(a + b, x), {a, b}, always, {{-(a * b)}}}, {half, x - half});
}

INSTANTIATE_TEST_SUITE_P(Widths, Quality, testing::Values(8, 64));

TEST(UnboundedProducts, AreSolvedSoundlyOrInPart) {
  const Term x = variable("x", Sort::integer);
  const Term y = variable("y", Sort::integer);
  const Term z = variable("z", Sort::integer);
  EXPECT_TRUE(skolemize({equal(y * z, x), {y, z}}).domain.is_true());
  const Skolem roots = skolemize({equal(y * y * y, x), {y}});
  EXPECT_FALSE(roots.is_exact);
  EXPECT_EQ(evaluate(roots.domain, {{x, 1}}), 1);
  EXPECT_EQ(evaluate(roots.domain, {{x, 2}}), 0);
}

}  // namespace
}  // namespace stator::theory
