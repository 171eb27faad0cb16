#include "synth/game/play.h"

#include "support/diagnostic.h"
#include "synth/game/strategy.h"

namespace stator::game {
namespace {

// The steps in which the controller breaks no assumption that it could keep, and no guarantee
// while the assumptions stand.
bdd fair_steps(const Board& board) {
  const bdd& broken = board.assumption_broken;
  return bdd_forall(broken, variable_set(board.outputs)) | !(broken | board.guarantee_broken);
}

Solution solution_of(const Board& board, const StrategyBuilder& strategy, const bdd& winning) {
  Solution solution{.signal_variables = board.arena.signal_variables,
                    .latches = board.arena.latches,
                    .moves = strategy.moves(),
                    .winning = winning,
                    .finished = board.arena.finished};
  for (const Latch& latch : strategy.memory()) solution.latches.push_back(latch);
  return solution;
}

}  // namespace

bool controller_wins(const Board& board, Sifter& sifter) {
  Fixpoints fixpoints(board, Player::controller, sifter);
  const bdd initial = initial_state(board.arena.latches);
  return intersects(initial, fixpoints.winning(fixpoints.whole_game(), initial));
}

Solution controller_strategy(const Board& board, Sifter& sifter, bool fair) {
  Fixpoints fixpoints(board, Player::controller, sifter);
  const bdd initial = initial_state(board.arena.latches);
  Subgame game = fixpoints.whole_game();

  Subgame fair_game = game;
  if (fair) fair_game.open &= fair_steps(board);
  fair_game.states = fair_game.open == game.open ? bddfalse : fixpoints.winning(fair_game);
  if (intersects(initial, fair_game.states)) {
    game.states = bddfalse;
  } else {
    game.win |= game.open & fixpoints.leading_to(fair_game.states);
    game.states = fixpoints.winning(game, initial);
    if (!intersects(initial, game.states))
      return {.signal_variables = board.arena.signal_variables};
  }
  // A finished game goes on, in states that an early end of the search may have left out.
  if (board.finite) game.states |= board.states & board.won;

  StrategyBuilder strategy(fixpoints, board.spare_variables);
  strategy.add(fair_game, fair_game.states);
  strategy.add(game, game.states - fair_game.states);
  Solution solution = solution_of(board, strategy, game.states | fair_game.states);
  solution.realizable = true;
  return solution;
}

Solution environment_strategy(const Board& board, Sifter& sifter) {
  Fixpoints fixpoints(board, Player::environment, sifter);
  const bdd initial = initial_state(board.arena.latches);
  const Subgame whole = fixpoints.whole_game();
  StrategyBuilder strategy(fixpoints, board.spare_variables);

  // Where the controller can be driven to an unsafe step, that is the quickest way to show it.
  const auto head_for = [&](const bdd& gained, const Subgame& how) {
    strategy.allow(gained, how.win);
  };
  bdd winning = fixpoints.grow(whole, {}, initial, head_for);
  if (!intersects(initial, winning)) {
    Subgame rest = whole;
    rest.win |= whole.open & fixpoints.leading_to(winning);
    rest.states -= winning;
    rest.states = fixpoints.winning(rest, initial);
    strategy.add(rest, rest.states);
    winning |= rest.states;
  }
  ensure(intersects(initial, winning), "neither player wins a game");

  Solution solution = solution_of(board, strategy, winning);
  const bdd refuted = whole.win | !board.legal_moves;
  if (!is_false(refuted)) {
    // After that step any input will do, wherever the automaton goes.
    const int variable = new_variable();
    const bdd over = bdd_ithvar(variable);
    solution.latches.push_back({variable, over | refuted});
    solution.moves = bdd_ite(over, board.legal_inputs, solution.moves);
    solution.winning |= over;
  }
  return solution;
}

}  // namespace stator::game
