// Objectives against brute force, in every state that the controller reaches and for every input.
#include <gtest/gtest.h>

#include <set>
#include <tuple>

#include "frontend/spec/read.h"
#include "synth/driver/plan.h"
#include "synth/driver/plays.h"
#include "synth/driver/synthesize.h"
#include "synth/provider/assemble.h"
#include "synth/provider/bit_adaptive.h"
#include "synth/registers/bit_problem.h"

namespace stator::small {
namespace {

struct Wishes {
  Condition when;
  Number first, second;  // minimize first when `when`; maximize second

  std::string text() const {
    return "minimize " + first.text + " when " + when.text + ";\nmaximize " + second.text + ";\n";
  }
  std::pair<int, int> cost(const Values& values) const {
    return {when.value(values) ? first.value(values) : 0, -second.value(values)};
  }
};

// The least cost of a move that keeps the guarantees and leaves the game winnable.
std::pair<int, int> best_cost(const Solver& solver, const Wishes& wishes, const State& state,
                              Values values) {
  std::pair best(1000, 1000);
  for (values.y = y_lo; values.y <= y_hi; ++values.y) {
    for (values.z = 0; values.z <= z_hi; ++values.z) {
      if (solver.wins(solver.after(state, values))) best = std::min(best, wishes.cost(values));
    }
  }
  return best;
}

void expect_optimal(circuit::Model model, const Game& game, const Solver& solver,
                    const Wishes& wishes) {
  std::set<std::tuple<std::string, int, int, bool>> seen;
  for (std::vector open = {std::pair(model.state(), State{})}; !open.empty();) {
    const auto [registers, state] = open.back();
    open.pop_back();
    if (!seen.emplace(registers, state.px, state.py, state.owes_response).second) continue;
    for (int choice = 0; choice < (x_hi - x_lo + 1) * (h_hi + 1); ++choice) {
      Values values{x_lo + choice / (h_hi + 1), 0, 0, choice % (h_hi + 1), state.px, state.py};
      model.restore(registers);
      model.set(0, values.x);
      model.set(3, values.h);
      model.step();
      const bool is_fault = game.assumed && !game.assumed->value(values);
      ASSERT_EQ(model.env_fault(), is_fault);
      values.y = static_cast<int>(model.get(1).get_si());
      values.z = static_cast<int>(model.get(2).get_si());
      ASSERT_TRUE(y_lo <= values.y && values.y <= y_hi && values.z <= z_hi);
      if (is_fault) continue;
      ASSERT_TRUE(solver.wins(solver.after(state, values)));
      ASSERT_EQ(wishes.cost(values), best_cost(solver, wishes, state, values))
          << "x " << values.x << ", h " << values.h << ", before " << state.px << " " << state.py;
      open.emplace_back(model.state(), solver.after(state, values));
    }
  }
}

using Synthesizer = std::function<std::optional<circuit::Design>(const spec::Spec&)>;

void agree_with_brute_force(Shape shape, unsigned count, const Synthesizer& synthesize) {
  int realizable = 0;
  for (unsigned seed = 0; seed < seeds(count); ++seed) {
    Generator generator(seed);
    Game game = random_game(generator, shape);
    if (game.assumed) {
      const Condition wish = generator.comparison(shape.memory ? "xp" : "x");
      game.assumed = {"(x == 1 || " + wish.text + ")",
                      [=](const Values& v) { return v.x == 1 || wish.value(v); }};
    }
    const Wishes wishes{generator.comparison("xh"), generator.number("yyzhq"),
                        generator.number("yzzx")};
    SCOPED_TRACE(game.text() + wishes.text());
    const spec::Spec spec = spec::parse_spec(game.text() + wishes.text());
    const Solver solver(game);
    try {
      const std::optional<circuit::Design> design = synthesize(spec);
      ASSERT_EQ(design.has_value(), solver.wins({}));
      if (!design) continue;
      ++realizable;
      expect_optimal(model_of(spec, *design), game, solver, wishes);
    } catch (const Error& error) {
      ADD_FAILURE() << error.what();
    }
  }
  EXPECT_GT(realizable, 5);
}

std::optional<circuit::Design> by_words(const spec::Spec& spec) {
  return synthesis::synthesize(spec);
}

std::optional<circuit::Design> by_bits(const spec::Spec& spec) {
  abstraction::Lowering lowering(spec);
  const abstraction::Clauses clauses(lowering);
  const abstraction::Problem problem =
      make_problem(lowering, clauses, synthesis::Plan(lowering, clauses).whole());
  const provider::Preferences preferences(problem.part, lowering);
  registers::BitProblem bits = registers::blast(problem, preferences.variables());
  provider::Contribution contribution;
  {
    const game::BddSession session;
    const game::Solution solution = game::solve(bits.problem.game);
    if (!solution.realizable) return {};
    contribution = provider::steer_bits(bits, solution, preferences);
  }
  return provider::assemble(lowering, clauses, {contribution}, {});
}

TEST(Objective, RangesOverAllAllowedMoves) { agree_with_brute_force({}, 30, by_words); }
TEST(Objective, AcrossTime) { agree_with_brute_force({.memory = true}, 30, by_words); }
TEST(Objective, OverBits) { agree_with_brute_force({.memory = true}, 30, by_bits); }

}  // namespace
}  // namespace stator::small
