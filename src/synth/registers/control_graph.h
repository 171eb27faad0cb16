// The automaton of a problem with memory, state by state. A position of the game is a node of this
// graph together with the values in memory.
#pragma once

#include <cstdint>
#include <vector>

#include "synth/abstraction/meaning.h"
#include "synth/game/solve.h"

namespace stator::registers {

using Colours = std::uint64_t;

struct Edge {
  bdd guard;  // over signals
  std::size_t target = 0;
  Colours colours = 0;
};

struct Node {
  bdd states;               // over the arena's latches
  theory::Term invariant;   // over memory; holds whenever a play is here
  std::vector<Edge> edges;  // a step that takes none of them loses for the controller
  bool is_won = false;      // every trace from here is accepted; it needs no edges
};

struct ControlGraph {
  game::Arena arena;
  abstraction::Meaning meaning;
  std::vector<Node> nodes;  // the first is the initial one

  theory::Terms inputs, outputs;
  theory::Substitution next;  // of memory
  theory::Assignment start;
};

// Needs a BddSession. Throws Status::unknown if there are more than `max_nodes`.
ControlGraph build_control_graph(const abstraction::Problem& problem, std::size_t max_nodes);

// Strongly connected components, each after all that it can reach.
std::vector<std::vector<std::size_t>> components_bottom_up(const ControlGraph& graph);

}  // namespace stator::registers
