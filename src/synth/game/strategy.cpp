// At a rejecting node of the tree the player moves towards states that were won earlier. At an
// accepting node it pursues the children in turn, and a counter says whose turn it is
// (Dziembowski, Jurdzinski and Walukiewicz, LICS 1997). Only one node of each depth is in charge of
// a state, so the nodes of one depth share their counter.
#include "synth/game/strategy.h"

#include <bit>

namespace stator::game {

void StrategyBuilder::allow(const bdd& where, const bdd& steps) {
  moves_.push_back(where & fixpoints_.moves_within(steps));
  // Joins the diagrams as a binary counter carries, so that few are held however many ranks come.
  for (std::size_t count = ++ranks_; count % 2 == 0; count /= 2) {
    moves_.end()[-2] |= moves_.back();
    moves_.pop_back();
  }
}

void StrategyBuilder::add(Subgame game, const bdd& where, std::size_t depth) {
  if (is_false(where)) return;
  const ZielonkaTree::Node& node = fixpoints_.node_of(game);
  if (!node.accepting) {
    fixpoints_.grow(game, node, bddfalse, [&](const bdd& gained, const Subgame& how) {
      is_false(how.states) ? allow(where & gained, how.win) : add(how, where & gained, depth);
    });
  } else if (node.children.empty()) {
    allow(where, game.win | (game.open & fixpoints_.leading_to(game.states)));
  } else if (node.children.size() == 1) {
    add(fixpoints_.aiming(game, node.children[0]), where, depth);
  } else {
    take_turns(game, node.children, where, depth);
  }
}

void StrategyBuilder::take_turns(const Subgame& game, const std::vector<ColourSet>& aims,
                                 const bdd& where, std::size_t depth) {
  const std::size_t width = std::bit_width(aims.size() - 1);
  widen(depth, width);
  bdd remaining = where;
  for (std::size_t turn = 0; turn < aims.size(); ++turn) {
    // The last turn takes the counter's unused values too.
    bdd current = remaining;
    for (std::size_t i = 0; i < width && turn + 1 < aims.size(); ++i) {
      current &= literal_of(counters_[depth][i].variable, (turn >> i & 1) != 0);
    }
    remaining -= current;
    const bdd reached = current & fixpoints_.colours_outside(game, aims[turn]);
    const std::size_t following = (turn + 1) % aims.size();
    for (std::size_t i = 0; i < width; ++i) {
      Bit& bit = counters_[depth][i];
      bit.toggles.push_back(reached & literal_of(bit.variable, (following >> i & 1) == 0));
    }
    add(fixpoints_.aiming(game, aims[turn]), current, depth + 1);
  }
}

void StrategyBuilder::widen(std::size_t depth, std::size_t width) {
  if (counters_.size() == depth) counters_.emplace_back();
  while (counters_[depth].size() < width) {
    if (spare_variables_.empty()) spare_variables_.push_back(new_variable());
    counters_[depth].push_back({spare_variables_.front()});
    spare_variables_.erase(spare_variables_.begin());
  }
}

Latches StrategyBuilder::memory() const {
  Latches latches;
  for (const std::vector<Bit>& counter : counters_) {
    for (const Bit& bit : counter) {
      latches.push_back({bit.variable, bdd_ithvar(bit.variable) ^ disjunction(bit.toggles)});
    }
  }
  return latches;
}

}  // namespace stator::game
