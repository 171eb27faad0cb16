#include "logic/theory/solver.h"

#include <gtest/gtest.h>

#include "logic/theory/z3.h"
#include "random_terms.h"

namespace stator::theory {
namespace {

TEST(Solver, KeepsRangesAcrossScopes) {
  const Term x = small_integer("x", 3, 5);
  const Term y = small_integer("y", 5, 9);
  Solver solver;
  solver.push();
  solver.add(equal(x, y));
  ASSERT_TRUE(solver.check());
  EXPECT_EQ(solver.value(x + small_integer("unseen", 7, 8)), 12);
  solver.pop();
  solver.add(less(x, y));
  EXPECT_FALSE(solver.check({equal(scaled(4, x), y + number(1)), less(x, number(5))}));
}

TEST(Solver, CoreLeavesOutWhatIsNotNeeded) {
  const Term x = variable("x", Sort::real);
  const Term low = conjunction({less(x, number(1)), less(number(-5), x)});
  const Term high = less(number(2), x);
  Solver solver;
  ASSERT_FALSE(solver.check({variable("flag", Sort::boolean), low, high}));
  EXPECT_EQ(solver.core(), (Terms{low, high}));
}

TEST(Solver, DecidesProducts) {
  const Term a = small_integer("a", 2, 4095);
  const Term b = small_integer("b", 2, 4095);
  EXPECT_TRUE(satisfiable(equal(a * b, number(1009 * 2003))));
  EXPECT_FALSE(satisfiable(equal(a * b, number(10007))));
  EXPECT_TRUE(valid(less_equal(quotient(a, b) * b, a)));
  EXPECT_TRUE(valid(less(a, (square_root(a) + number(1)) * (square_root(a) + number(1)))));
  const Term r = variable("r", Sort::real);
  EXPECT_TRUE(satisfiable(equal(r * r, number(2))));
  EXPECT_FALSE(satisfiable(less(r * r + number(1), scaled(2, r))));
}

TEST(Solver, AgreesWithBruteForce) {
  const Terms variables{small_integer("p", -3, 4), small_integer("q", 0, 5),
                        variable("flag", Sort::boolean)};
  for (unsigned seed = 0; seed < 150; ++seed) {
    RandomTerms random(seed, variables, RandomTerms::Kind::products);
    const Term formula = conjunction({random.formula(2), random.formula(1), random.formula(0)});
    bool has_model = false;
    for_each_point(variables, [&](Assignment& at) { has_model |= evaluate(formula, at) != 0; });
    const auto model = find_model(formula);
    ASSERT_EQ(model.has_value(), has_model) << to_text(formula);
    ASSERT_TRUE(!model || evaluate(formula, *model) != 0) << to_text(formula);
    ASSERT_EQ(decide_by_bits(formula, 0).satisfiable, has_model) << to_text(formula);
  }
}

}  // namespace
}  // namespace stator::theory
