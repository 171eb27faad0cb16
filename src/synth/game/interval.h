// Incompletely specified functions, and small functions that fit them.
#pragma once

#include <optional>
#include <vector>

#include "synth/game/machine.h"

namespace stator::game {

struct Interval {
  bdd on, off;  // disjoint; elsewhere either value will do
};

// `function` where `care` holds, over no variable that `function` does not read.
Interval interval_of(const bdd& function, const bdd& care);

// Drops each of `variables` that the interval can do without, trying them in this order.
Interval without_variables(Interval interval, const std::vector<int>& variables);

// A function with a small diagram.
bdd small_function(const Interval& interval);

// An irredundant sum of products (Minato, SASIMI 1992), unless it needs more than `most_cubes`.
// A literal is twice its variable, plus one if negated.
using Cube = std::vector<int>;
struct Cover {
  std::vector<Cube> cubes;
  bdd function;
};
std::optional<Cover> irredundant_cover(const Interval& interval, std::size_t most_cubes);

}  // namespace stator::game
