// Strategies are played out against scripted opponents, and the plays are judged by the oracle.
#include "synth/game/solve.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "synth/game/oracle.h"

namespace stator::game::testing {
namespace {

bool meets(Ltl rule, const Letter& letter) { return holds(rule, {{letter}, 1}); }

// The letters that differ from `letter` in one player's signals at most, starting with itself.
std::vector<Letter> choices(const Game& game, const Letter& letter, bool outputs) {
  std::vector<Letter> letters{letter};
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    if (game.signals[i].is_output != outputs) continue;
    for (std::size_t j = 0, count = letters.size(); j < count; ++j) {
      letters.push_back(letters[j]);
      letters.back()[i].flip();
    }
  }
  return letters;
}

// Both players follow the script where they may: the winner within its moves, and both within the
// rules.
class Match {
 public:
  Match(const Game& game, const Solution& solution) : game_(game), solution_(solution) {}

  Trace run(const Trace& script) {
    return play(
        script, std::vector<bool>(solution_.latches.size()), [&](Letter& letter, auto& state) {
          state_ = state;
          EXPECT_TRUE(evaluate(solution_.winning, variables(letter)));
          letter = solution_.realizable ? controller_wins(letter) : environment_wins(letter);
          state = next_state(solution_.latches, variables(letter));
        });
  }

  bool broke_the_rules = false;  // the controller

 private:
  Letter variables(const Letter& letter) const {
    return valuation(solution_.signal_variables, letter, solution_.latches, state_);
  }

  Letter pick(const Letter& letter, bool outputs, Ltl rule, const bdd& moves) const {
    for (const Letter& choice : choices(game_, letter, outputs)) {
      if (meets(rule, choice) && evaluate(moves, variables(choice))) return choice;
    }
    EXPECT_EQ(moves, bddtrue) << "the winner has no move";
    return letter;
  }

  Letter controller_wins(const Letter& letter) const {
    const Letter asked = pick(letter, false, game_.legal_inputs, bddtrue);
    return pick(asked, true, game_.legal_moves, solution_.moves);
  }

  Letter environment_wins(Letter letter) {
    letter = pick(letter, false, Ltl(), solution_.moves);
    EXPECT_TRUE(meets(game_.legal_inputs, letter));
    if (!game_.moore) letter = pick(letter, true, game_.legal_moves, bddtrue);
    broke_the_rules |= !meets(game_.legal_moves, letter);
    return letter;
  }

  const Game& game_;
  const Solution& solution_;
  std::vector<bool> state_;
};

bool reads(const bdd& function, int variable) {
  const std::vector<int> support = support_of(function);
  return std::find(support.begin(), support.end(), variable) != support.end();
}

void expect_winner_wins(const Game& game, Random& random, int& realizable) {
  SCOPED_TRACE(describe(game));
  const BddSession session;
  const Solution solution = solve(game, true);
  realizable += solution.realizable ? 1 : 0;
  for (std::size_t i = 0; i < game.signals.size(); ++i) {
    const bool is_output = game.signals[i].is_output;
    const bool hidden =
        solution.realizable ? !is_output && (game.moore || i >= 4) : is_output && !game.moore;
    ASSERT_FALSE(hidden && reads(solution.moves, solution.signal_variables[i]));
  }
  for (int i = 0; i < 6; ++i) {
    Match match(game, solution);
    const Trace trace = match.run(random.lasso(static_cast<int>(game.signals.size())));
    ASSERT_EQ(satisfies(game, trace) && !match.broke_the_rules, solution.realizable);
  }
}

TEST(Solve, TheWinnerWinsEveryPlayWithinItsMoves) {
  int realizable = 0;
  for (int seed = 0; seed < cases(500) && !HasFailure(); ++seed) {
    Random random(seed);
    expect_winner_wins(random.game(), random, realizable);
  }
  EXPECT_GT(realizable, cases(100));
  EXPECT_LT(realizable, cases(400));
}

TEST(Solve, BothPlayersKeepTheRules) {
  int realizable = 0;
  for (int seed = 0; seed < cases(300) && !HasFailure(); ++seed) {
    Random random(seed);
    Game game = random.game();
    game.signals.push_back({"selector", false});
    game.legal_inputs = random.condition({0, 1, 4}, 1);
    if (!game.moore)
      game.legal_moves = random.condition({2, 3, 4}, 1) & random.condition({0, 2, 3, 4}, 1);
    expect_winner_wins(game, random, realizable);
  }
  EXPECT_GT(realizable, cases(50));
}

TEST(Solve, AStrategyForNestedAlternationsWins) {
  int realizable = 0;
  for (int seed = 0; seed < cases(150) && !HasFailure(); ++seed) {
    Random random(seed);
    const auto recurs = [&] { return always(eventually(!random.condition({0, 1, 2, 3}, 1))); };
    Game game = game_of({}, {always(random.formula(4, 2) | random.formula(4, 1))});
    for (int pair = 0; pair < 3; ++pair) {
      const std::vector<Ltl> goals{recurs(), recurs(), recurs()};
      game.guarantees.push_back(when(goals[0], goals[1] & goals[2]));
    }
    expect_winner_wins(game, random, realizable);
  }
  EXPECT_GT(realizable, cases(10));
}

TEST(Solve, ASafetyGameAllowsEveryMoveThatStaysWinnable) {
  const Signals s;
  const BddSession session;
  const Game game = game_of({always(when(s.a, next(!s.a)))},
                            {always(when(s.a, within(0, 9, s.x))), always(when(s.y, next(s.b)))});
  const Solution solution = solve(game);
  ASSERT_TRUE(solution.realizable);
  const bdd first_moves = bdd_restrict(solution.moves, initial_state(solution.latches));
  EXPECT_EQ(first_moves, bdd_nithvar(solution.signal_variables[3]));
}

TEST(Solve, EachAimAsksForOneGoal) {
  Game game;
  for (int i = 0; i < 16; ++i) {
    game.signals.push_back({"g" + std::to_string(i), true});
    game.guarantees.push_back(always(eventually(ltl_signal(i))));
  }
  const BddSession session;
  const Solution solution = solve(game);
  ASSERT_EQ(solution.latches.size(), 4);
  std::set<int> goals;
  for (int aim = 0; aim < 16; ++aim) {
    bdd moves = solution.moves;
    for (int bit = 0; bit < 4; ++bit) {
      const int variable = solution.latches[bit].variable;
      moves =
          bdd_restrict(moves, (aim >> bit & 1) != 0 ? bdd_ithvar(variable) : bdd_nithvar(variable));
    }
    ASSERT_EQ(moves, bdd_ithvar(bdd_var(moves)));
    goals.insert(bdd_var(moves));
  }
  EXPECT_EQ(goals.size(), 16);
}

TEST(Solve, KeepsAnAssumptionThatItCouldBreak) {
  const Signals s;
  const BddSession session;
  const Game game = game_of({always(!s.y)}, {always(eventually(s.x & next(next(!s.x))))});
  const Solution solution = solve(game);
  const bdd occurring = reachable_states(solution.latches, solution.moves) & solution.moves;
  EXPECT_EQ(occurring & bdd_ithvar(solution.signal_variables[3]), bddfalse);
}

TEST(Solve, DeadlinesMeetOrMissByOneStep) {
  const Signals s;
  for (const int deadline : {499, 500}) {
    const BddSession session;
    const Game game = game_of({}, {always(when(s.a, within(0, deadline - 1, s.x))),
                                   always(when(s.x, throughout(1, 499, !s.x)))});
    EXPECT_EQ(solve(game).realizable, deadline == 500);
  }
}

TEST(Solve, TheEnvironmentForcesAViolationSoon) {
  const Signals s;
  const BddSession session;
  const Game game = game_of({}, {always(eventually(s.b)), always(when(s.a, next(s.x & !s.a)))});
  const Solution solution = solve(game, true);
  const Trace trace = Match(game, solution).run({{{false, false, true, false}}, 0});
  EXPECT_TRUE(trace.letters[0][0] && trace.letters[1][0]);
}

}  // namespace
}  // namespace stator::game::testing
