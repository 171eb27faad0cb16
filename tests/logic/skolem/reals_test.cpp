// Reals, alone and among integers, where no brute force reaches: each answer is held to what a
// solver says about single inputs.
#include <gtest/gtest.h>

#include "logic/theory/random_terms.h"
#include "logic/theory/skolem.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::theory {
namespace {

Term real(const std::string& name) { return variable(name, Sort::real); }

Term at_point(Term term, const Assignment& point) {
  Substitution values;
  for (const auto& [input, value] : point) values[input] = constant_of(input.sort(), value);
  return substitute(term, values);
}

void expect_right_at(const SkolemProblem& problem, const Skolem& result, const Assignment& inputs) {
  const Term relation = at_point(problem.relation, inputs);
  ASSERT_EQ(evaluate(result.domain, inputs) != 0, satisfiable(relation));
  if (!satisfiable(relation)) return;
  Assignment answer = inputs;
  for (std::size_t i = 0; i < problem.outputs.size(); ++i) {
    answer[problem.outputs[i]] = evaluate(result.functions[i], inputs);
  }
  ASSERT_NE(evaluate(problem.relation, answer), 0);
  for (const Goal& goal : problem.goals) {
    const Term bar = number(evaluate(goal.cost, answer) - goal.tolerance);
    ASSERT_FALSE(satisfiable(conjunction({relation, less(at_point(goal.cost, inputs), bar)})));
  }
}

void expect_right_answers(Sort second_output, unsigned count) {
  const Terms inputs{real("a"), variable("b", Sort::real, {Rational(-2), Rational(3)})};
  const Terms outputs{real("u"), variable("v", second_output)};
  for (unsigned seed = first_seed(); seed < first_seed() + rounds(count); ++seed) {
    RandomTerms any(seed, {inputs[0], inputs[1], outputs[0], outputs[1]},
                    RandomTerms::Kind::piecewise);
    SkolemProblem problem{conjunction({any.formula(1), any.formula(0)}), outputs};
    if (seed % 2 == 1) problem.goals = {{abs(any.term(1)), truth(true), ratio(1, 10)}};
    SCOPED_TRACE(std::to_string(seed) + ": " + to_text(problem.relation));
    const Skolem result = skolemize(problem);
    ASSERT_TRUE(result.is_exact && !result.fault);
    for (int i = 0; i < 8; ++i) {
      const Rational a = ratio(any.between(-12, 12), 2);
      expect_right_at(problem, result, {{inputs[0], a}, {inputs[1], ratio(any.between(-6, 9), 3)}});
    }
  }
}

TEST(Reals, RandomRelations) { expect_right_answers(Sort::real, 40); }
TEST(Reals, RandomRelationsWithAnInteger) { expect_right_answers(Sort::integer, 20); }

TEST(Reals, AnOptimumThatIsNotAttainedIsShownAtAnInput) {
  const Term x = real("x");
  const Term y = real("y");
  const Term relation = ite(less(number(5), x), less(x, y), less_equal(x, y));
  const Skolem result = skolemize({relation, {y}, truth(true), {{x}, {y}}});
  ASSERT_TRUE(result.fault);
  const GoalFault fault = result.fault.value_or(GoalFault());
  EXPECT_EQ(fault.kind, GoalFault::Kind::not_attained);
  EXPECT_EQ(fault.goal, 1U);
  EXPECT_GT(fault.inputs.at(x), 5);
}

TEST(Reals, AnUnboundedGoalIsShownAtAnInput) {
  for (const Sort sort : {Sort::integer, Sort::real}) {
    const Term x = variable("x", sort);
    const Term y = variable("y", sort);
    const Term relation = implies(less(x, number(-3)), less_equal(y, x));
    const Skolem result = skolemize({relation, {y}, truth(true), {{-y}}});
    ASSERT_TRUE(result.fault);
    const GoalFault fault = result.fault.value_or(GoalFault());
    EXPECT_EQ(fault.kind, GoalFault::Kind::unbounded);
    EXPECT_GE(fault.inputs.at(x), -3);
  }
}

TEST(Reals, AToleranceBecomesABinaryFraction) {
  const Term x = real("x");
  const Term y = real("y");
  const Skolem result =
      skolemize({less(x, y), {y}, truth(true), {{y, truth(true), ratio(1, 1000)}}});
  EXPECT_EQ(result.functions[0], x + number(ratio(1, 2048)));
}

TEST(Reals, TheClosestPointOfAHalfPlaneIsTheFootOfThePerpendicular) {
  const Term a = real("a");
  const Term b = real("b");
  const Term p = real("p");
  const Term q = real("q");
  const Term distance = (a - p) * (a - p) + (b - q) * (b - q);
  const Term inside = less_equal(a + scaled(2, b), number(5));
  const Terms point = skolemize({inside, {a, b}, truth(true), {{distance}}}).functions;
  const Term excess = scaled(ratio(1, 5), max(p + scaled(2, q) - number(5), number(0)));
  EXPECT_TRUE(valid(equal(point[0], p - excess)));
  EXPECT_TRUE(valid(equal(point[1], q - scaled(2, excess))));
}

}  // namespace
}  // namespace stator::theory
