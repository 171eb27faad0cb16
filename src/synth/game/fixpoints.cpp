// Nested fixpoints along the Zielonka tree (Hausmann, Lehaut and Piterman, FoSSaCS 2024): a
// greatest one at each accepting node, and a least one at each rejecting node. As in Zielonka's
// algorithm, plain attractors run first, and a subgame forgets the colours that it no longer has.
// A safety game is the tree with one node, and a GR(1) game is the tree of depth three.
#include "synth/game/fixpoints.h"

#include <algorithm>

#include "synth/game/acceleration.h"

namespace stator::game {

// The states from which the player can force a step that wins, or is open and leads into a set.
// The environment's are the complement of the controller's in the dual subgame.
class Fixpoints::Predecessor {
 public:
  Predecessor(const Fixpoints& owner, const Subgame& game)
      : owner_(owner), board_(owner.board_), dual_(owner.player_ == Player::environment) {
    win_ = board_.legal_moves & (dual_ ? !(game.win | game.open) : game.win);
    open_ = board_.legal_moves & (dual_ ? game.open - game.win : game.open);
    if (!board_.moore) win_ = bdd_exist(win_, owner.outputs_);
  }

  bdd operator()(const bdd& states) const {
    const bdd arrivals = owner_.leading_to(states);
    // Here, because the order must suit the largest diagram of a round.
    owner_.sifter_.sift_if_grown();
    return of_steps(arrivals);
  }

  bdd of_steps(const bdd& arrivals) const {
    const int operation = dual_ ? bddop_diff : bddop_and;
    const bdd answered = board_.moore ? bdd_apply(open_, arrivals, operation)
                                      : bdd_appex(open_, arrivals, operation, owner_.outputs_);
    bdd forced = bdd_appall(win_ | !board_.legal_inputs, answered, bddop_or, owner_.inputs_);
    if (board_.moore) forced = bdd_exist(forced, owner_.outputs_);
    return dual_ ? !forced : forced;
  }

 private:
  const Fixpoints& owner_;
  const Board& board_;
  bool dual_;
  bdd win_, open_;
};

Fixpoints::Fixpoints(const Board& board, Player player, Sifter& sifter)
    : board_(board),
      player_(player),
      sifter_(sifter),
      tree_([&] {
        // A finite game is won by the step that finishes it, and by no endless play.
        const Acceptance own =
            board.finite ? Acceptance{Acceptance::Kind::any} : board.arena.acceptance;
        return player == Player::controller ? own : complement(own);
      }()),
      successor_(board.arena.latches),
      inputs_(variable_set(board.inputs)),
      outputs_(variable_set(board.outputs)) {}

bdd Fixpoints::leading_to(const bdd& states) const {
  if (states != last_.first) last_ = {states, successor_(states)};
  return last_.second;
}

Subgame Fixpoints::whole_game() const {
  const Arena& arena = board_.arena;
  const bdd win = board_.finite ? arena.colours[0] : bddfalse;
  const ColourSet colours(arena.colours.size(), true);
  if (player_ == Player::controller) return {board_.states, win, arena.safe, colours};
  return {board_.states, !arena.safe, !win, colours};
}

const ZielonkaTree::Node& Fixpoints::node_of(Subgame& game) {
  if (tree_.at(game.colours).children.empty()) return tree_.at(game.colours);
  const bdd steps = game.open & game.states;
  for (std::size_t i = 0; i < game.colours.size(); ++i) {
    game.colours[i] = game.colours[i] && intersects(steps, board_.arena.colours[i]);
  }
  return tree_.at(game.colours);
}

bdd Fixpoints::colours_outside(const Subgame& game, const ColourSet& child) const {
  std::vector<bdd> sets;
  for (std::size_t i = 0; i < child.size(); ++i) {
    if (game.colours[i] && !child[i]) sets.push_back(board_.arena.colours[i]);
  }
  return disjunction(sets);
}

Subgame Fixpoints::aiming(const Subgame& game, const ColourSet& child) const {
  const bdd target = colours_outside(game, child);
  return {game.states, game.win | (game.open & target & leading_to(game.states)),
          game.open - target, child};
}

bdd Fixpoints::winning(Subgame game, const bdd& interest) {
  const ZielonkaTree::Node& node = node_of(game);
  return node.accepting ? shrink(game, node, interest) : grow(game, node, interest, nullptr);
}

bdd Fixpoints::shrink(Subgame game, const ZielonkaTree::Node& node, const bdd& interest) {
  const Predecessor predecessor(*this, game);
  const auto is_hopeless = [&] { return is_false(game.states) || !implies(interest, game.states); };
  const Accelerator::Check is_doomed = [&](const Accelerator::Leap& leap) {
    const bdd escapes = leading_to(game.states) - (leap.counting & successor_(leap.states));
    return leap.states - predecessor.of_steps(escapes);
  };
  std::size_t child = 0;
  while (true) {
    Accelerator accelerator(board_);
    for (bdd before; before != game.states;) {
      before = game.states;
      game.states &= predecessor(before);
      if (is_hopeless()) return bddfalse;
      if (board_.long_counters.empty() || before == game.states) continue;
      if (const auto leap = accelerator.after_round(before - game.states, game.states, is_doomed)) {
        game.states -= leap->states;
      }
    }
    const bdd closed = game.states;
    for (std::size_t tried = 0; game.states == closed; ++tried) {
      if (tried == node.children.size()) return closed;
      game.states = winning(aiming(game, node.children[child]));
      child = (child + 1) % node.children.size();
    }
    if (is_hopeless()) return bddfalse;
  }
}

bdd Fixpoints::grow(const Subgame& game, const ZielonkaTree::Node& node, const bdd& interest,
                    const Observer& observer) {
  const Predecessor predecessor(*this, game);
  bdd won = bddfalse;
  const auto is_enough = [&] { return won == game.states || intersects(interest, won); };
  const auto winning_steps = [&] { return game.win | (game.open & leading_to(won)); };
  const auto approaches = [&](const Accelerator::Leap& leap) {
    return leading_to(won) | (leap.counting & successor_(leap.states));
  };
  const Accelerator::Check is_attracted = [&](const Accelerator::Leap& leap) {
    return leap.states & predecessor.of_steps(approaches(leap));
  };
  std::size_t child = 0;
  while (true) {
    Accelerator accelerator(board_);
    for (bdd more = game.states & predecessor(won); !implies(more, won);
         more = game.states & predecessor(won)) {
      const bdd layer = more - won;
      if (observer) observer(layer, {bddfalse, winning_steps()});
      won |= layer;
      if (is_enough()) return won;
      if (board_.long_counters.empty()) continue;
      if (const auto leap = accelerator.after_round(layer, game.states - won, is_attracted)) {
        if (observer)
          observer(leap->states, {bddfalse, game.win | (game.open & approaches(*leap))});
        won |= leap->states;
        if (is_enough()) return won;
      }
    }
    if (node.children.empty()) return won;
    const bdd steps = winning_steps();
    bdd gained = bddfalse;
    for (std::size_t tried = 0; is_false(gained); ++tried) {
      if (tried == node.children.size()) return won;
      const ColourSet& colours = node.children[child];
      Subgame inner{game.states - won, steps, game.open - colours_outside(game, colours), colours};
      inner.states = gained = winning(inner);
      if (observer && !is_false(gained)) observer(gained, inner);
      child = (child + 1) % node.children.size();
    }
    won |= gained;
    if (is_enough()) return won;
  }
}

bdd Fixpoints::moves_within(const bdd& steps) const {
  if (player_ == Player::controller) {
    return board_.moore ? bdd_appall(board_.legal_inputs, steps, bddop_imp, inputs_) : steps;
  }
  if (board_.moore) return board_.legal_inputs & (board_.legal_moves >> steps);
  return board_.legal_inputs & bdd_appall(board_.legal_moves, steps, bddop_imp, outputs_);
}

}  // namespace stator::game
