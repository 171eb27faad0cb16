// Tactics change the work, and neither the verdict nor the circuit of a run.
#include "synth/game/portfolio.h"

#include <gtest/gtest.h>

#include "synth/game/explore.h"
#include "synth/game/model_check.h"
#include "synth/game/oracle.h"
#include "synth/game/play.h"

namespace stator::game::testing {
namespace {

bool verdict_by(const Game& game, const Tactic& tactic, int& early) {
  const BddSession session;
  Board board = build_board(game, tactic);
  Sifter sifter(board.movable);
  const auto winner = tactic.explores ? explore(board, sifter, true) : std::nullopt;
  early += winner ? 1 : 0;
  return winner ? winner == Player::controller : controller_wins(board, sifter);
}

TEST(Tactics, AgreeOnRandomGames) {
  int early = 0;
  for (int seed = 0; seed < cases(250); ++seed) {
    const Game game = Random(seed).game();
    const bool usual = verdict_by(game, {}, early);
    for (const Tactic tactic : {Tactic{StepMemory::signals, Ordering::as_read},
                                Tactic{StepMemory::obligations, Ordering::by_ties, true}}) {
      ASSERT_EQ(verdict_by(game, tactic, early), usual) << describe(game);
    }
  }
  EXPECT_GT(early, cases(40));
}

// Each of `clients` is granted within `deadline` steps of its request, and one at a time.
Game timed_arbiter(int clients, int deadline) {
  Game game;
  for (int i = 0; i < clients; ++i) {
    game.signals.push_back({"request" + std::to_string(i), false});
    game.signals.push_back({"grant" + std::to_string(i), true});
    const Ltl grant = ltl_signal(2 * i + 1);
    game.guarantees.push_back(always(when(ltl_signal(2 * i), within(0, deadline, grant))));
    for (int j = 0; j < i; ++j) game.guarantees.push_back(always(!(grant & ltl_signal(2 * j + 1))));
  }
  return game;
}

TEST(Portfolio, GivesTheSameCircuitInEveryRace) {
  const Game game = timed_arbiter(5, 4);
  const std::optional<Aig> first = solve_by_portfolio(game, false, 100);
  ASSERT_TRUE(first);
  EXPECT_TRUE(controls(*first, game));
  for (int i = 0; i < 3; ++i) {
    EXPECT_EQ(to_aiger(solve_by_portfolio(game, false, 100).value()), to_aiger(*first));
  }
  EXPECT_FALSE(solve_by_portfolio(timed_arbiter(6, 4), false, 100));
}

TEST(Order, PutsAnAddressBeforeTheDataThatItSelects) {
  constexpr int address_bits = 6;
  Game game = {.signals = {{"out", true}}};
  for (int i = 0; i < (1 << address_bits); ++i) {
    game.signals.push_back({"data" + std::to_string(i), false});
    std::vector<Ltl> selected;
    for (int bit = 0; bit < address_bits; ++bit) {
      const Ltl address = ltl_signal(1 + (1 << address_bits) + bit);
      selected.push_back((i >> bit & 1) != 0 ? address : !address);
    }
    game.guarantees.push_back(
        always(when(make_ltl(LtlOp::and_, selected), same(ltl_signal(0), ltl_signal(1 + i)))));
  }
  game.signals.resize(game.signals.size() + address_bits);
  const BddSession session;
  EXPECT_TRUE(run_within(100'000, [&] { build_board(game); }));
}

// Makes millions of nodes: the pairs are as far apart in the order as they can be.
bdd some_pair_holds(const std::vector<int>& variables) {
  bdd result = bddfalse;
  for (std::size_t i = 0, half = variables.size() / 2; i < half; ++i) {
    result |= bdd_ithvar(variables[i]) & bdd_ithvar(variables[half + i]);
  }
  return result;
}

TEST(Budget, StopsItsOwnTaskAndLeavesTheSessionUsable) {
  const BddSession session;
  const std::vector<int> variables = new_variables(48);
  const std::vector<int> few(variables.begin(), variables.begin() + 16);
  const bdd before = some_pair_holds(few);
  const auto too_much = [&] { some_pair_holds(variables); };
  EXPECT_TRUE(run_within(10'000'000, [&] { EXPECT_FALSE(run_within(10'000, too_much)); }));
  EXPECT_FALSE(run_within(10'000, [&] {
    run_within(10'000'000, too_much);
    ADD_FAILURE() << "the outer budget was taken for the inner";
  }));
  EXPECT_EQ(some_pair_holds(few), before);
}

}  // namespace
}  // namespace stator::game::testing
