// Sums, and multiplication and division by constants, from shifts and adders alone.
#pragma once

#include <vector>

#include "backend/circuit/builder.h"

namespace stator::lowering {

struct Multiple {
  circuit::NodeId node = circuit::no_node;
  Integer factor;
};

// The sum of the multiples and the constant, given that it lies in `range`. Knowing that, it works
// modulo a power of two, where a factor such as -60 may be as cheap as 4.
circuit::NodeId weighted_sum(circuit::Builder& builder, std::vector<Multiple> multiples,
                             const Integer& constant, const circuit::Interval& range);

// Rounds down. The divisor is positive.
circuit::NodeId divide_by(circuit::Builder& builder, circuit::NodeId dividend,
                          const Integer& divisor);

}  // namespace stator::lowering
