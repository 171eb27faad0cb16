// Winning regions of Emerson-Lei games, for either player.
#pragma once

#include <functional>

#include "logic/bdd/diagrams.h"
#include "synth/game/board.h"
#include "synth/game/zielonka_tree.h"

namespace stator::game {

enum class Player { controller, environment };

// A step in `win` wins at once. One in `open` goes on if it leads to one of `states`. Any other
// step loses. An endless play sees no colour outside `colours`.
struct Subgame {
  bdd states;
  bdd win;
  bdd open;
  ColourSet colours;
};

class Fixpoints {
 public:
  // Called with each set of states as it is won, and the subgame that wins it. Where that has no
  // states, its `win` steps alone do.
  using Observer = std::function<void(const bdd& gained, const Subgame& how)>;

  Fixpoints(const Board& board, Player player, Sifter& sifter);

  // The whole game, from this player's side.
  Subgame whole_game() const;

  // The states that the player wins. Given a state of `interest`, it may stop as soon as it knows
  // that state's fate: the result is then empty or a part that can be won without the rest.
  bdd winning(Subgame game, const bdd& interest = bddfalse);

  // For strategies: the node of the tree that a subgame stands at, once its absent colours are
  // dropped, and the steps of `winning` at a rejecting node.
  const ZielonkaTree::Node& node_of(Subgame& game);
  bdd grow(const Subgame& game, const ZielonkaTree::Node& node, const bdd& interest,
           const Observer& observer);

  // The subgame in which the player, at an accepting node, aims at a colour outside `child`.
  Subgame aiming(const Subgame& game, const ColourSet& child) const;
  bdd colours_outside(const Subgame& game, const ColourSet& child) const;

  bdd leading_to(const bdd& states) const;

  // The player's part of `steps`, which does not depend on what the opponent has yet to choose.
  bdd moves_within(const bdd& steps) const;

 private:
  class Predecessor;

  bdd shrink(Subgame game, const ZielonkaTree::Node& node, const bdd& interest);

  const Board& board_;
  Player player_;
  Sifter& sifter_;
  ZielonkaTree tree_;
  Substitution successor_;
  mutable std::pair<bdd, bdd> last_;  // the latest argument of `leading_to`, and its result
  bdd inputs_, outputs_;
};

}  // namespace stator::game
