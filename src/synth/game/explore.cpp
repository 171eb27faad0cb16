// A player who wins without leaving the states found so far wins the game. That is tried each time
// the depth doubles. States in which a safety formula is violated are not explored but taken
// wholesale, since nothing holds their other latches in order.
#include "synth/game/explore.h"

#include <bit>

#include "synth/game/image.h"

namespace stator::game {

std::optional<Player> explore(Board& board, Sifter& sifter, bool either_player) {
  const Latches& latches = board.arena.latches;
  const bdd initial = initial_state(latches);
  const bdd unexplored = board.flagged | board.won;
  const bdd steps = board.arena.safe - Substitution(latches)(unexplored);
  bdd reached = initial;
  const auto wins_nearby = [&](Player player) {
    Fixpoints fixpoints(board, player, sifter);
    Subgame nearby = fixpoints.whole_game();
    nearby.states &= reached | unexplored;
    return intersects(initial, fixpoints.winning(nearby, initial));
  };

  bdd frontier = initial;
  for (std::size_t depth = 1; !is_false(frontier); ++depth) {
    if (depth > 1 && std::has_single_bit(depth)) {
      if (wins_nearby(Player::environment)) return Player::environment;
      if (either_player && wins_nearby(Player::controller)) return Player::controller;
    }
    // An image is tied to the order, which sifting changes.
    frontier = Image(latches)(frontier & steps) - reached;
    reached |= frontier;
  }
  board.states &= reached | unexplored;
  return std::nullopt;
}

}  // namespace stator::game
