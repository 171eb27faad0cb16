// Leaps over counters win what single rounds win, and nothing else.
#include <gtest/gtest.h>

#include "synth/game/fixpoints.h"
#include "synth/game/oracle.h"

namespace stator::game::testing {
namespace {

// Two long timers, and one more requirement.
Game timed_game(Random& random) {
  const auto condition = [&] { return random.condition({0, 1, 2, 3}, random.below(2)); };
  const auto action = [&] { return random.condition({2, 3}, random.below(2)); };
  const auto bound = [&] { return 100 + random.below(100); };
  const Ltl response = action();
  Game game = game_of({}, {always(when(response, throughout(1, bound(), !action())))});
  const Ltl request = condition();
  const Ltl deadline = always(when(request, within(0, bound(), response)));
  (random.below(5) == 0 ? game.assumptions : game.guarantees).push_back(deadline);
  const Ltl rest = random.below(2) == 0 ? always(eventually(action())) : random.formula(4, 2);
  (random.below(4) == 0 ? game.assumptions : game.guarantees).push_back(rest);
  game.moore = random.below(4) == 0;
  return game;
}

TEST(Leap, KeepsTheWinningRegionsOfBothPlayers) {
  int quicker = 0;
  for (int seed = 0; seed < cases(60); ++seed) {
    Random random(seed);
    const Game game = timed_game(random);
    const BddSession session;
    const Board leaping = build_board(game);
    Board stepping = leaping;
    stepping.long_counters.clear();
    Sifter sifter({});
    for (const Player player : {Player::controller, Player::environment}) {
      const auto region = [&](const Board& board) {
        Fixpoints fixpoints(board, player, sifter);
        return fixpoints.winning(fixpoints.whole_game());
      };
      const std::int64_t start = work_done();
      const bdd by_leaps = region(leaping);
      const std::int64_t between = work_done();
      ASSERT_EQ(by_leaps, region(stepping)) << describe(game);
      quicker += work_done() - between > between - start ? 1 : 0;
    }
  }
  EXPECT_GT(quicker, cases(10));
}

TEST(Leap, DeadlinesOfABillionStepsMeetOrMissByOne) {
  const Signals s;
  constexpr std::int64_t rest = 1'000'000'000;
  for (const std::int64_t deadline : {rest - 1, rest}) {
    const BddSession session;
    const Game game = game_of({}, {always(when(s.a, within(0, deadline, s.x))),
                                   always(when(s.x, throughout(1, rest, !s.x)))});
    EXPECT_EQ(solve(game, true).realizable, deadline == rest);
  }
}

TEST(Leap, AControllerWaitsOutItsCounters) {
  const Signals s;
  const Game game = game_of({}, {always(eventually(s.x)), always(eventually(s.y)),
                                 always(when(s.x, throughout(0, 150, !s.y))),
                                 always(when(s.y, throughout(0, 200, !s.x)))});
  const Synthesis synthesis = synthesize(game);
  ASSERT_TRUE(synthesis.realizable);
  const Trace trace = run_controller(synthesis.controller, game, {{Letter(4)}, 0});
  EXPECT_TRUE(satisfies(game, trace));
}

}  // namespace
}  // namespace stator::game::testing
