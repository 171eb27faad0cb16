// Controllers are run on scripted inputs, and the traces are judged by the oracle.
#include <gtest/gtest.h>

#include "logic/bdd/diagrams.h"
#include "synth/game/encoding.h"
#include "synth/game/model_check.h"
#include "synth/game/oracle.h"
#include "synth/game/solve.h"

namespace stator::game::testing {
namespace {

void expect_finished_is_exact(const Game& game, const Trace& trace) {
  const Ltl formula =
      when(make_ltl(LtlOp::and_, game.assumptions), make_ltl(LtlOp::and_, game.guarantees));
  Trace prefix;
  for (const Letter& letter : trace.letters) {
    prefix.letters.push_back(letter);
    prefix.loop = prefix.letters.size();
    ASSERT_EQ(letter.back(), holds(formula, prefix));
  }
}

void expect_controls(const Aig& controller, const Game& game, Random& random) {
  EXPECT_TRUE(controls(controller, game));
  for (int i = 0; i < 8; ++i) {
    const Trace script = random.lasso(static_cast<int>(game.signals.size()));
    const Trace trace = run_controller(controller, game, script);
    ASSERT_TRUE(satisfies(game, trace));
    if (game.finite) expect_finished_is_exact(game, trace);
  }
}

bool plain_verdict(const Game& game) {
  const BddSession session;
  return solve(game).realizable;
}

TEST(Synthesize, ReductionsKeepTheVerdict) {
  for (int seed = 0; seed < cases(600); ++seed) {
    const Game game = Random(seed).game();
    ASSERT_EQ(synthesize(game, {.verdict_only = true}).realizable, plain_verdict(game))
        << describe(game);
  }
}

TEST(Synthesize, ControllersMeetRandomSpecifications) {
  for (int seed = 0; seed < cases(250) && !HasFailure(); ++seed) {
    Random random(seed);
    const Game game = random.game();
    SCOPED_TRACE(describe(game));
    const Synthesis synthesis = synthesize(game);
    ASSERT_EQ(synthesis.realizable, plain_verdict(game));
    if (synthesis.realizable) expect_controls(synthesis.controller, game, random);
  }
}

TEST(Synthesize, APartThatLosesMayBeSavedByAnotherPartsOutputs) {
  const Signals s;
  const Game game =
      game_of({always(eventually(s.y))}, {always(same(s.x, next(s.a))), when(s.b, s.y)});
  const Synthesis synthesis = synthesize(game);
  ASSERT_TRUE(synthesis.realizable);
  EXPECT_TRUE(controls(synthesis.controller, game));
}

TEST(Synthesize, DecidesDeadlinesOfMillionsOfSteps) {
  const Signals s;
  const Ltl deadline = always(when(s.a, within(0, 5'000'000, s.x)));
  const Ltl blocked = always(when(s.b, !s.x));
  EXPECT_FALSE(synthesize(game_of({}, {deadline, blocked})).realizable);
  EXPECT_TRUE(synthesize(game_of({always(within(0, 9, !s.b))}, {deadline, blocked})).realizable);
}

TEST(Synthesize, ForgetsWhatItCanDoWithout) {
  const Signals s;
  const Game game = game_of({}, {always(when(s.a, eventually(s.x))), always(!(s.x & s.y)),
                                 always(when(s.b, eventually(s.y)))});
  const Aig controller = synthesize(game).controller;
  EXPECT_EQ(controller.latches.size(), 1);
  EXPECT_EQ(controller.gates.size(), 0);
}

TEST(Encoding, MergesStatesThatActAlike) {
  const BddSession session;
  const std::vector<int> v = new_variables(5);
  const bdd advance = bdd_ithvar(v[0]);
  // A ring of four latches with one token, which says only whether its place is odd.
  Machine ring{{{"advance", v[0]}}};
  const std::vector<bdd> place{bdd_nithvar(v[1]), bdd_ithvar(v[2]), bdd_ithvar(v[3]),
                               bdd_ithvar(v[4])};
  for (int i = 0; i < 4; ++i) {
    const bdd next = bdd_ite(advance, place[(i + 3) % 4], place[i]);
    ring.latches.push_back({v[1 + i], i == 0 ? !next : next});
  }
  ring.outputs.push_back({"odd", place[1] | place[3]});
  const Aig compact = to_aig(renumbered(ring).value());
  ASSERT_EQ(compact.latches.size(), 1);
  std::vector<bool> state(1);
  std::string outputs;
  for (const bool input : {true, false, true, true, true, false}) {
    outputs += run_step(compact, {input}, state)[0] ? '1' : '0';
  }
  EXPECT_EQ(outputs, "011010");
}

TEST(ModelCheck, RejectsWrongCircuits) {
  const Signals s;
  Game game = game_of({}, {always(when(s.a, eventually(s.x)))});
  const Aig copies_a{{"a", "b"}, {}, {}, {{"x", 2}, {"y", 0}}};
  const Aig copies_b{{"a", "b"}, {}, {}, {{"x", 4}, {"y", 0}}};
  EXPECT_TRUE(controls(copies_a, game));
  EXPECT_FALSE(controls(copies_b, game));
  EXPECT_FALSE(controls(with_outputs(copies_a, {"x"}), game));
  game.moore = true;
  EXPECT_FALSE(controls(copies_a, game));
}

}  // namespace
}  // namespace stator::game::testing
