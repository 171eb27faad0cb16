// Automata and monitors accept what their formulas mean.
#include <gtest/gtest.h>

#include "logic/bdd/diagrams.h"
#include "support/diagnostic.h"
#include "synth/game/board.h"
#include "synth/game/oracle.h"
#include "synth/game/zielonka_tree.h"

namespace stator::game::testing {
namespace {

// Each letter of the run holds the value of every variable.
Trace run_of(const std::vector<int>& signals, const Latches& latches, const Trace& trace) {
  return play(trace, std::vector<bool>(latches.size()), [&](Letter& letter, auto& state) {
    letter = valuation(signals, letter, latches, state);
    state = next_state(latches, letter);
  });
}

bool arena_accepts(const Arena& arena, const Trace& trace) {
  const Trace run = run_of(arena.signal_variables, arena.latches, trace);
  ColourSet recurring(arena.colours.size());
  for (std::size_t i = 0; i < run.letters.size(); ++i) {
    if (!evaluate(arena.safe, run.letters[i])) return false;
    for (std::size_t c = 0; i >= run.loop && c < recurring.size(); ++c) {
      if (evaluate(arena.colours[c], run.letters[i])) recurring[c] = true;
    }
  }
  return accepts(arena.acceptance, recurring);
}

void expect_finishes_on_models(const Arena& arena, Ltl formula, const Trace& trace, int length) {
  const Trace run = run_of(arena.signal_variables, arena.latches, trace);
  Trace prefix;
  for (std::size_t at = 0, in_run = 0; length-- > 0;
       at = trace.after(at), in_run = run.after(in_run)) {
    prefix.letters.push_back(trace.letters[at]);
    prefix.loop = prefix.letters.size();
    ASSERT_EQ(evaluate(arena.finished, run.letters[in_run]), holds(formula, prefix));
  }
}

// Past operators over future ones can cost an exponential for each level, so a few are passed over.
void for_random_arenas(int count, bool finite,
                       const std::function<void(const Game&, const Arena&, Random&)>& check) {
  int too_large = 0;
  for (int seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const Ltl assumption = finite ? Ltl() : random.formula(4, 2);
    Game game = game_of({assumption}, {random.formula(4, 4)});
    game.finite = finite;
    SCOPED_TRACE(describe(game));
    const BddSession session;
    Arena arena;
    const bool built = run_within(100'000, [&] {
      arena = seed % 2 == 0 ? build_arena(game) : build_board(game, {StepMemory::signals}).arena;
    });
    too_large += built ? 0 : 1;
    if (built) check(game, arena, random);
  }
  EXPECT_LT(too_large, count / 25);
}

TEST(Automaton, AcceptsTheModelsOfRandomFormulas) {
  for_random_arenas(cases(900), false, [](const Game& game, const Arena& arena, Random& random) {
    for (int i = 0; i < 10; ++i) {
      const Trace trace = random.lasso(4);
      ASSERT_EQ(arena_accepts(arena, trace), satisfies(game, trace));
    }
  });
}

TEST(Automaton, FinishesOnTheFiniteModelsOfRandomFormulas) {
  for_random_arenas(cases(500), true, [](const Game& game, const Arena& arena, Random& random) {
    for (int i = 0; i < 3; ++i) {
      expect_finishes_on_models(arena, game.guarantees[0], random.lasso(4), 8);
    }
  });
}

TEST(Automaton, LastingAlternativesCostAFewLatchesEach) {
  for (int seed = 0; seed < cases(60); ++seed) {
    Random random(seed);
    const auto condition = [&] { return random.condition({0, 1, 2, 3}, 2); };
    std::vector<Ltl> alternatives{seed % 3 == 0 ? condition() : eventually(condition())};
    while (alternatives.size() < 7) alternatives.push_back(always(condition()));
    const Ltl formula = always(make_ltl(LtlOp::or_, alternatives));
    Game game = game_of({}, {seed % 2 == 0 ? formula : !formula});
    SCOPED_TRACE(describe(game));
    const BddSession session;
    const Arena arena = build_arena(game);
    EXPECT_LE(arena.latches.size(), 30);
    for (int i = 0; i < 10; ++i) {
      const Trace trace = random.lasso(4);
      ASSERT_EQ(arena_accepts(arena, trace), satisfies(game, trace));
    }
    game.finite = true;
    expect_finishes_on_models(build_arena(game), game.guarantees[0], random.lasso(4), 8);
  }
}

// Sparse requests on a, and on x a response that is exact but for at most one step.
Trace timed_trace(Random& random, int from, int to) {
  Trace trace{std::vector<Letter>(220, Letter(4)), 219};
  for (int count = 1 + random.below(5); count > 0; --count) {
    const int request = random.below(2) * random.below(110);
    trace.letters[request][0] = true;
    for (int step = from; step <= to; ++step) trace.letters[request + step][2] = true;
  }
  if (random.below(3) != 0) trace.letters[from + random.below(110 + to - from)][2] = false;
  return trace;
}

TEST(Automaton, TimersAreExact) {
  const Signals s;
  Random random(1);
  for (const auto& [from, to] :
       {std::pair(0, 30), {3, 9}, {18, 18}, {18, 30}, {18, 54}, {18, 90}}) {
    for (const Ltl response :
         {throughout(from, to, s.x), within(from, to, s.x), within(from, from, always(s.x))}) {
      for (const Ltl formula : {always(when(s.a, response)), when(s.a, response)}) {
        Game game = game_of({}, {formula});
        SCOPED_TRACE(describe(game));
        const BddSession session;
        const Arena arena = build_arena(game);
        for (int i = 0; i < 12; ++i) {
          const Trace trace = timed_trace(random, from, to);
          ASSERT_EQ(arena_accepts(arena, trace), satisfies(game, trace));
        }
        game.finite = true;
        expect_finishes_on_models(build_arena(game), formula, timed_trace(random, from, to), 60);
      }
    }
  }
}

TEST(Automaton, LongBoundsCostTheirLogarithm) {
  const Signals s;
  const BddSession session;
  const auto latches = [](Ltl formula) {
    return build_arena(game_of({}, {formula})).latches.size();
  };
  EXPECT_EQ(latches(always(when(s.a, within(0, 4'000'000, s.x)))), 22);
  EXPECT_EQ(latches(always(when(s.a, throughout(1, 4'000'000, s.x)))), 22);
  EXPECT_EQ(latches(always(when(s.a, throughout(1'000'000, 4'000'000, s.x)))), 62);
  EXPECT_EQ(latches(within(1'000'000, 1'000'000, s.x)), 21);
}

TEST(Automaton, RefusesADelayLineOfAMillionSteps) {
  const Signals s;
  const BddSession session;
  try {
    build_arena(game_of({}, {always(when(s.a, within(1'000'000, 1'000'000, s.x)))}));
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), Status::unknown);
  }
}

// The first step in which the monitor of `formula` objects, or -1.
int first_objection(Ltl formula, const Trace& trace, bool finite = false) {
  const BddSession session;
  const std::vector<int> signals{new_variable(), new_variable(), new_variable(), new_variable()};
  const SafetyMonitor monitor = safety_monitor(formula, signals, finite);
  const Trace run = run_of(signals, monitor.latches, trace);
  for (std::size_t i = 0; i < run.letters.size(); ++i) {
    if (evaluate(monitor.violated, run.letters[i])) return static_cast<int>(i);
  }
  return -1;
}

TEST(SafetyMonitor, NeverObjectsToAModel) {
  int objections = 0;
  for (int seed = 0; seed < cases(600); ++seed) {
    Random random(seed);
    const Ltl formula = random.formula(4, 3);
    const Trace trace = random.lasso(4);
    const bool finite = seed % 3 == 0;
    const Trace judged{trace.letters, finite ? trace.letters.size() : trace.loop};
    const int step = first_objection(formula, trace, finite);
    if (step < 0 || (finite && step >= static_cast<int>(trace.letters.size()))) continue;
    ++objections;
    ASSERT_FALSE(holds(formula, judged)) << describe(game_of({}, {formula}));
  }
  EXPECT_GT(objections, 100);
}

TEST(SafetyMonitor, ObjectsInTheStepOfTheViolation) {
  const Signals s;
  const Letter quiet(4);
  const Trace one_request{{quiet, {true, false, false, false}, quiet}, 2};
  EXPECT_EQ(first_objection(always(!s.a), one_request), 1);
  EXPECT_EQ(first_objection(always(when(s.a, next(s.b))), one_request), 2);
  EXPECT_EQ(first_objection(always(when(s.a, within(0, 5, s.b))), one_request), 6);
  EXPECT_EQ(first_objection(always(when(s.a, make_ltl(LtlOp::until, {s.a, s.b}))), one_request), 2);
  EXPECT_EQ(first_objection(always(when(s.a, eventually(s.b))), one_request), -1);
}

}  // namespace
}  // namespace stator::game::testing
