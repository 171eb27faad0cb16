// Formulas that differ only in the integers that they compare with. A deadline on a slew-limited
// output gives one for each step that is left; solved together, they need a table and one datapath.
#pragma once

#include <cstddef>
#include <vector>

#include "logic/theory/term.h"

namespace stator::provider {

struct Shape {
  theory::Term formula;
  theory::Terms parameters;                // each ranges over all the patterns of some bits
  std::vector<std::size_t> members;        // indices of the formulas
  std::vector<theory::Assignment> values;  // by member: the parameters that give it
};

// Each formula is a member of one shape. They come in the order of their first members.
std::vector<Shape> find_shapes(const theory::Terms& formulas);

}  // namespace stator::provider
