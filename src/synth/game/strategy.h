// Strategies from winning regions.
#pragma once

#include <vector>

#include "synth/game/fixpoints.h"

namespace stator::game {

class StrategyBuilder {
 public:
  StrategyBuilder(Fixpoints& fixpoints, std::vector<int> spare_variables)
      : fixpoints_(fixpoints), spare_variables_(std::move(spare_variables)) {}

  // Adds moves for the states in `where`, given that the player wins all the states of `game`.
  void add(const Subgame& game, const bdd& where) { add(game, where, 0); }
  void allow(const bdd& where, const bdd& steps);

  bdd moves() const { return disjunction(moves_); }
  Latches memory() const;

 private:
  // One bit of the counter that says which aim is the current one.
  struct Bit {
    int variable = 0;
    std::vector<bdd> toggles;
  };

  void add(Subgame game, const bdd& where, std::size_t depth);
  void take_turns(const Subgame& game, const std::vector<ColourSet>& aims, const bdd& where,
                  std::size_t depth);
  void widen(std::size_t depth, std::size_t width);

  Fixpoints& fixpoints_;
  std::vector<int> spare_variables_;
  std::vector<std::vector<Bit>> counters_;  // by depth, the lowest bit first
  std::vector<bdd> moves_;
  std::size_t ranks_ = 0;
};

}  // namespace stator::game
