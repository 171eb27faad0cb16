// The Boolean controller as a state diagram, where that is small enough to read.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/aig/aig.h"

namespace stator::delivery {

struct Transition {
  std::size_t from = 0, to = 0;
  // A sum of products: each has a '0', a '1' or a '-' for each of Diagram::inputs.
  std::vector<std::string> condition;
  std::vector<std::size_t> raised;  // the outputs that are high, if the diagram shows outputs
};

struct Diagram {
  std::size_t states = 0;           // reset leads to state 0
  std::vector<std::size_t> inputs;  // of the graph: those that matter
  std::vector<Transition> transitions;
  bool shows_outputs = false;
};

// With the outputs if there is room for them, else without, else nothing.
std::optional<Diagram> make_diagram(const game::Aig& controller);

}  // namespace stator::delivery
