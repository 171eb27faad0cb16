// The Zielonka tree of an acceptance condition, over the sets of colours that some edges can give.
#pragma once

#include <set>
#include <vector>

#include "synth/registers/control_graph.h"

namespace stator::registers {

enum Player { controller, environment };
inline Player other(Player player) { return player == controller ? environment : controller; }

struct ColourTree {
  Colours colours = 0;
  Player owner = controller;         // wins a play that sees exactly these colours infinitely often
  std::vector<ColourTree> children;  // the maximal subsets that the other player owns
};

ColourTree make_colour_tree(const game::Acceptance& acceptance, const std::set<Colours>& edges);

}  // namespace stator::registers
