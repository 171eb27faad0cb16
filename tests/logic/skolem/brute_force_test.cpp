// Skolem functions of random relations and goals, against trying every value.
#include <gtest/gtest.h>

#include <algorithm>

#include "logic/theory/random_terms.h"
#include "logic/theory/skolem.h"

namespace stator::theory {
namespace {

// The solutions at `inputs` that the goals leave.
std::vector<Assignment> best_solutions(const SkolemProblem& problem, const Assignment& inputs) {
  std::vector<Assignment> left;
  const auto keep_solution = [&](Assignment& point) {
    if (evaluate(problem.relation, point) != 0) left.push_back(point);
  };
  for_each_point(problem.outputs, keep_solution, inputs);
  for (const Goal& goal : problem.goals) {
    if (left.empty() || evaluate(goal.when, inputs) == 0) continue;
    Rational least = evaluate(goal.cost, left[0]);
    for (const Assignment& point : left) least = std::min(least, evaluate(goal.cost, point));
    std::erase_if(left, [&](const Assignment& point) {
      return evaluate(goal.cost, point) > least + goal.tolerance;
    });
  }
  return left;
}

Goal random_goal(RandomTerms& any, RandomTerms& of_inputs, const Terms& outputs,
                 RandomTerms::Kind kind) {
  const Term output = outputs[any.between(0, 1)];
  const Term first = outputs[0] - of_inputs.term(0);
  const Term second = outputs[1] - of_inputs.term(0);
  Terms costs{output, -output, abs(output - of_inputs.term(0)), any.term(1),
              abs(first) + scaled(any.between(1, 2), abs(second))};
  if (kind == RandomTerms::Kind::products) {
    costs.insert(costs.end(), {first * first + second * second, first * second,
                               abs(output * of_inputs.term(0) - of_inputs.term(0))});
  }
  return {costs[any.between(0, static_cast<int>(costs.size()) - 1)],
          any.between(0, 2) == 0 ? of_inputs.formula(0) : truth(true),
          any.between(0, 5) == 0 ? 1 : 0};
}

void expect_best_solutions(RandomTerms::Kind kind, int most_goals, unsigned count) {
  const Terms inputs{small_integer("a", -4, 5), small_integer("b", 0, 3),
                     variable("flag", Sort::boolean)};
  const Terms outputs{small_integer("u", -3, 4), small_integer("v", 0, 4),
                      variable("w", Sort::boolean)};
  Terms all = inputs;
  all.insert(all.end(), outputs.begin(), outputs.end());
  for (unsigned seed = first_seed(); seed < first_seed() + rounds(count); ++seed) {
    RandomTerms any(seed, all, kind);
    RandomTerms of_inputs(seed, inputs, kind);
    SkolemProblem problem{conjunction({any.formula(2), any.formula(0)}), outputs};
    if (seed % 3 == 0) problem.care = of_inputs.formula(0);
    std::string text = std::to_string(seed) + ": " + to_text(problem.relation);
    for (int i = 0; most_goals > 0 && i <= static_cast<int>(seed % most_goals); ++i) {
      problem.goals.push_back(random_goal(any, of_inputs, outputs, kind));
      text += "; minimize " + to_text(problem.goals.back().cost);
    }
    SCOPED_TRACE(text);
    const Skolem result = skolemize(problem);
    ASSERT_TRUE(result.is_exact && !result.fault);
    for_each_point(inputs, [&](Assignment& point) {
      if (evaluate(problem.care, point) == 0) return;
      const std::vector<Assignment> best = best_solutions(problem, point);
      ASSERT_EQ(evaluate(result.domain, point) != 0, !best.empty());
      Assignment answer = point;
      for (std::size_t i = 0; i < outputs.size(); ++i) {
        answer[outputs[i]] = evaluate(result.functions[i], point);
      }
      ASSERT_TRUE(best.empty() || std::find(best.begin(), best.end(), answer) != best.end());
    });
  }
}

TEST(BruteForce, Relations) { expect_best_solutions(RandomTerms::Kind::divisions, 0, 60); }
TEST(BruteForce, Goals) { expect_best_solutions(RandomTerms::Kind::piecewise, 3, 40); }
TEST(BruteForce, GoalsWithDivisions) { expect_best_solutions(RandomTerms::Kind::divisions, 2, 20); }
TEST(BruteForce, Products) { expect_best_solutions(RandomTerms::Kind::products, 0, 20); }
TEST(BruteForce, GoalsWithProducts) { expect_best_solutions(RandomTerms::Kind::products, 1, 15); }

}  // namespace
}  // namespace stator::theory
