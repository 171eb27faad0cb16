#include "synth/abstraction/problem.h"

#include <gtest/gtest.h>

#include "frontend/spec/read.h"
#include "synth/abstraction/abstraction.h"
#include "synth/driver/plan.h"

namespace stator::abstraction {
namespace {

struct Read {
  explicit Read(const std::string& text)
      : spec(spec::parse_spec("input x, w : uint<8>; input go : bool;"
                              "output y, z : uint<8>; output flag : bool;" +
                              text)),
        lowering(spec),
        clauses(lowering),
        plan(lowering, clauses),
        problem(make_problem(lowering, clauses, plan.whole())),
        structure(find_structure(problem)) {}

  spec::Spec spec;
  Lowering lowering;
  Clauses clauses;
  synthesis::Plan plan;
  Problem problem;
  Structure structure;
};

TEST(Problem, AnInvariantIsOneAtom) {
  const Read read("guarantee G (x > 9 || !go -> 3 <= y <= x);");
  EXPECT_EQ(read.problem.signals.size(), 1);
  EXPECT_EQ(read.structure.atoms.size(), 1);
}

TEST(Problem, BooleanOutputsStayInTheGame) {
  const Read read("guarantee G (flag -> y > x) && G (go -> X flag);");
  EXPECT_EQ(read.structure.boolean_outputs.size(), 1);
  EXPECT_EQ(read.structure.boolean_inputs.size(), 1);
  ASSERT_EQ(read.structure.groups.size(), 1);
  EXPECT_EQ(read.structure.groups[0].outputs.size(), 1);
}

TEST(Problem, CountsOfBooleansNeedNoTheory) {
  EXPECT_TRUE(Read("guarantee G (go ? 1 : 0) + (flag ? 2 : 0) <= 2;").problem.is_boolean());
}

TEST(Problem, ComparisonsOfThePastNeedNoMemory) {
  EXPECT_TRUE(Read("guarantee G (prev(y) > prev(x) -> y == 0);").problem.memory.empty());
  EXPECT_EQ(Read("guarantee G y > prev(prev(x));").problem.memory.size(), 2);
}

TEST(Structure, GroupsShareOutputsAndComponentsShareInputs) {
  const Read apart("guarantee G F y > x && G F z > w;");
  EXPECT_EQ(apart.structure.components.size(), 2);
  const Read near("guarantee G F y > x && G F z > x;");
  EXPECT_EQ(near.structure.groups.size(), 2);
  EXPECT_EQ(near.structure.components.size(), 1);
  EXPECT_EQ(Read("guarantee G F y > x && G F z > y;").structure.groups.size(), 1);
}

TEST(Plan, SplitsUnderAGuard) {
  EXPECT_EQ(Read("guarantee G (x > 3 -> y > 1 && z > 1 && X flag);").plan.parts().size(), 3);
  EXPECT_EQ(Read("guarantee G y > 1 && G z > 1; minimize max(y, z);").plan.parts().size(), 1);
  EXPECT_EQ(Read("guarantee G y > 1 && G z > 1; minimize y + z;").plan.parts().size(), 2);
}

TEST(Abstraction, FindsThePapersTwoReactions) {
  const spec::Spec spec = spec::parse_spec(
      "input x : int; output y : int; guarantee G F y > 1 && G F (y <= x && X x >= 2);");
  Lowering lowering(spec);
  const Clauses clauses(lowering);
  const Problem problem = make_problem(lowering, clauses, {.guarantees = {0, 1}});
  Abstraction abstraction(problem);
  ASSERT_TRUE(abstraction.learn_all_reactions());
  // The predicate x >= 2 alone tells the reactions apart, so no further input is needed.
  const game::Game game = abstraction.reactions().game();
  EXPECT_EQ(game.signals.size(), 3);
  EXPECT_NE(game.legal_moves, game::Ltl());
}

TEST(Abstraction, NeedsFewChoicesForManyGoals) {
  const spec::Spec spec = spec::parse_spec(
      "const N = 6; input need[N] : int[0..100]; output share[N] : uint<7>;"
      "guarantee G (sum i in 0..N-1: share[i]) <= 100;"
      "guarantee forall i in 0..N-1: G F share[i] == need[i];");
  Lowering lowering(spec);
  const Clauses clauses(lowering);
  const Problem problem =
      make_problem(lowering, clauses, synthesis::Plan(lowering, clauses).whole());
  Abstraction abstraction(problem);
  ASSERT_TRUE(abstraction.solve({}));
  EXPECT_EQ(abstraction.cover().choices[0].size(), 6);
}

}  // namespace
}  // namespace stator::abstraction
