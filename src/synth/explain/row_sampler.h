// Seeded random steps, with values at the ends of the types and next to the formulas' constants.
#pragma once

#include <cstddef>
#include <random>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::explain {

class RowSampler {
 public:
  RowSampler(const spec::Spec& spec, const std::vector<spec::ExprPtr>& formulas);

  // Draws one in `rarity` of the values again, or all of them if the row is empty.
  void redraw(spec::Row& row, std::size_t rarity);
  std::size_t below(std::size_t count) { return random_() % count; }

 private:
  std::vector<std::vector<Rational>> values_;  // by variable
  std::mt19937_64 random_{1};
};

}  // namespace stator::explain
