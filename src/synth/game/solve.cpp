#include "synth/game/solve.h"

#include "synth/game/play.h"
#include "synth/game/reduce.h"

namespace stator::game {
namespace {

// A bad order shows first in the automaton, before any sifting can mend it.
Board build_in_some_order(const Game& game) {
  if (game.fixed_order) return build_board(game);
  Board board;
  for (std::int64_t budget = 1'000'000;; budget *= 4) {
    for (const Ordering ordering : {Ordering::hubs_first, Ordering::as_read, Ordering::by_ties}) {
      const auto build = [&] { board = build_board(game, {.ordering = ordering}); };
      if (run_within(ordering == Ordering::hubs_first ? 2 * budget : budget, build)) return board;
    }
  }
}

Solution solve_exactly(const Game& game, bool counter_strategy) {
  const Board board = build_in_some_order(game);
  Sifter sifter(board.movable);
  Solution solution = controller_strategy(board, sifter, !board.is_safety);
  if (solution.realizable || !counter_strategy) return solution;
  return environment_strategy(board, sifter);
}

}  // namespace

Solution solve(const Game& game, bool counter_strategy) {
  // What defeats the controller in an easier game defeats it in this one.
  if (const std::optional<Game> easier = without_long_bounds(game, Bias::easier)) {
    Solution solution = solve_exactly(*easier, counter_strategy);
    if (!solution.realizable) return solution;
  }
  return solve_exactly(game, counter_strategy);
}

}  // namespace stator::game
