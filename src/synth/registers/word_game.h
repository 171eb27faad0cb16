// Games over previous values, solved at word level: the control state is explicit, and sets of
// values in memory are formulas. A verdict is always right, but there may be none.
#pragma once

#include <optional>

#include "synth/abstraction/policy.h"
#include "synth/registers/zielonka.h"

namespace stator::registers {

class WordGame {
 public:
  // Owns a BddSession. Throws Status::unknown if there are more than `max_nodes` control states, or
  // if finding them takes more than `work`.
  WordGame(const abstraction::Problem& problem, std::size_t max_nodes, std::uint64_t work);

  // Whether the problem is realizable, if fixpoints of up to `max_patience` rounds and about `work`
  // can tell. With `every_move`, a yes is given only with the whole winning region.
  std::optional<bool> solve(int max_patience, std::uint64_t work, bool every_move);

  abstraction::Policy policy();        // after a yes
  abstraction::Adversary adversary();  // after a no

 private:
  bool claim(Player claimant, int patience);
  abstraction::Policy encode(const std::function<theory::Term(const Rule&)>& moves_of);

  const abstraction::Problem& problem_;
  game::BddSession session_;
  ControlGraph graph_;
  Predecessors predecessors_;
  Claim claim_;
  Player claimant_ = controller;
  int patience_ = 0;
};

}  // namespace stator::registers
