// Sets of positions as formulas over memory, and the one-step predecessor on them.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "synth/registers/colour_tree.h"
#include "synth/registers/control_graph.h"

namespace stator::registers {

// By node. Each formula matters only within the node's invariant.
using Region = std::map<std::size_t, theory::Term>;

// Where an edge leads, as seen from a subgame. The sets are over the target's memory.
struct Outcome {
  std::array<theory::Term, 2> wins;  // by player: the play leaves the subgame, and is theirs
  bool stays = false;                // otherwise, it goes on in the subgame
};

struct Subgame {
  Region domain;
  std::map<std::size_t, std::vector<Outcome>> outcomes;  // by node and edge
};

// A line of a strategy. At each position the first rule that applies decides.
struct Rule {
  std::size_t node = 0;
  theory::Term region;
  theory::Term steps;  // the controller keeps inside it; the environment makes that impossible
  std::vector<std::pair<const ColourTree*, std::size_t>> turns;  // which child must have its turn
};
using Rules = std::vector<Rule>;

// What one player wins of a subgame, and the rules by which they do, if those are wanted.
struct Share {
  Region region;
  Rules rules;
};

class Predecessors {
 public:
  explicit Predecessors(const ControlGraph& graph) : graph_(graph) {}

  const ControlGraph& graph() const { return graph_; }

  // Where `player` can force, in one step, a win outside the subgame or a step that stays in it and
  // satisfies `aim`. That is a function of the target, and gives a formula over the step.
  using Aim = std::function<theory::Term(std::size_t target)>;
  Rule force(Player player, const Subgame& subgame, std::size_t node, const Aim& aim);

  theory::Term after(theory::Term region);  // a set over the next step's memory
  bool is_inhabited(std::size_t node, theory::Term region) const;
  theory::Term tidy(std::size_t node, theory::Term region);
  std::size_t work() const { return forced_.size(); }

 private:
  using Cache = std::map<std::pair<theory::Term, theory::Term>, theory::Term>;

  const ControlGraph& graph_;
  std::map<theory::Term, theory::Term> after_;
  Cache forced_, tidied_;  // by formula and invariant
};

}  // namespace stator::registers
