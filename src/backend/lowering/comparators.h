// Comparison with a constant. Against a small one the high bits need only be tested for zero, which
// takes a third of the cells of a carry chain and less time.
#pragma once

#include "backend/circuit/builder.h"

namespace stator::lowering {

// word < bound
circuit::NodeId is_below(circuit::Builder& builder, circuit::NodeId word, const Integer& bound);

// left < right, where either may be a constant.
circuit::NodeId is_less(circuit::Builder& builder, circuit::NodeId left, circuit::NodeId right);

}  // namespace stator::lowering
