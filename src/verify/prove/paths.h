// Reachability and fair cycles in a graph of decision diagrams.
#pragma once

#include <optional>
#include <vector>

#include "verify/prove/graph.h"

namespace stator::prove {

struct Path {
  std::vector<bdd> states;                // single ones, from the initial state on
  std::optional<std::size_t> loop_start;  // the last state is the same as this one
};

// Searches from both ends, since either may run dry long before the other.
std::optional<Path> find_path(Graph& graph, const bdd& goal);

// A path into a cycle that meets each of `fair`, by Emerson and Lei's nested fixpoint.
std::optional<Path> find_lasso(Graph& graph, std::vector<bdd> fair);

}  // namespace stator::prove
