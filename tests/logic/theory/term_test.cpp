#include "logic/theory/term.h"

#include <gtest/gtest.h>

#include "logic/theory/walk.h"
#include "random_terms.h"

namespace stator::theory {
namespace {

TEST(Term, OneConditionIsOneTerm) {
  const Term x = small_integer("x", -40, 215);
  EXPECT_EQ(less(number(90), x), negation(less_equal(x, number(90))));
  EXPECT_EQ(less(number(90), x), less_equal(number(182), scaled(2, x)));
  EXPECT_EQ(less(scaled(ratio(1, 16), x), number(ratio(1, 10))), less_equal(x, number(1)));
  EXPECT_TRUE(less(x, number(216)).is_true());
  EXPECT_TRUE(equal(scaled(2, x), number(7)).is_false());
}

TEST(Term, FractionsLeaveOperationsOverIntegers) {
  const Term a = scaled(ratio(1, 4), small_integer("a", -9, 9));
  const Term b = scaled(ratio(1, 6), small_integer("b", -9, 9));
  const Term formula = less(abs(min(a, b)) * a + floor(b), ite(less(a, b), a, mod(b, 2)));
  for (const Term part : subterms_of(formula)) EXPECT_NE(part.sort(), Sort::real);
}

TEST(Term, PrintsAsWritten) {
  const Term temp = small_integer("temp", -40, 215);
  const Term power = small_integer("power", 0, 255);
  EXPECT_EQ(to_text(less(number(90), temp)), "temp > 90");
  EXPECT_EQ(to_text(less_equal(number(200), power)), "power >= 200");
  EXPECT_EQ(to_text(less(temp, power)), "temp < power");
  EXPECT_EQ(to_text(scaled(3, div(power - temp, 7))), "3 * ((power - temp) div 7)");
  EXPECT_EQ(to_text(min(temp, number(3)), 5), "min(t...");
}

TEST(Term, SubstitutionAvoidsCapture) {
  const Term x = variable("x", Sort::integer);
  const Term w = variable("w", Sort::integer);
  EXPECT_EQ(variables_of(substitute(exists({w}, less(w, x)), {{x, w}})), Terms{w});
}

TEST(Term, ConstructorsKeepValuesAndRanges) {
  const Terms variables{small_integer("p", -3, 4), small_integer("q", 0, 5)};
  for (unsigned seed = 0; seed < 300; ++seed) {
    RandomTerms random(seed, variables, RandomTerms::Kind::products);
    const Term a = random.term(2);
    const Term b = random.term(2);
    for_each_point(variables, [&](Assignment& point) {
      const Rational x = evaluate(a, point);
      const Rational y = evaluate(b, point);
      const auto expect = [&](Term term, const Rational& value) {
        ASSERT_EQ(evaluate(term, point), value) << seed << ": " << to_text(term);
        ASSERT_TRUE(term.range().lo <= value && term.range().hi >= value) << to_text(term);
      };
      expect(a * b, x * y);
      expect(min(a, b), std::min(x, y));
      expect(max(a, b), std::max(x, y));
      expect(abs(a), ::abs(x));
      expect(div(a, 6), floor_of(x / 6));
      expect(mod(a, 2), x - 2 * floor_of(x / 2));
      expect(less(a, b), x < y ? 1 : 0);
      expect(less_equal(a, b), x <= y ? 1 : 0);
      expect(equal(a, b), x == y ? 1 : 0);
      expect(quotient(floor(a), floor(b)),
             floor_of(y) == 0 ? Integer() : floor_of(ratio(floor_of(x), floor_of(y))));
    });
  }
}

}  // namespace
}  // namespace stator::theory
