// Holding a word inside a range, where any value of the range will do for one outside it. That
// needs no comparator: below bits that match the upper end's ones, its zeros are forced, and below
// bits that match the lower end's zeros, its ones. A value inside the range has them anyway.
#pragma once

#include "backend/circuit/builder.h"

namespace stator::lowering {

// In the width and the sign of `word`, which holds `range` and makes no promise of its own.
circuit::NodeId confine(circuit::Builder& builder, circuit::NodeId word,
                        const circuit::Interval& range);

// Whether a word is outside `range`, whatever its node promises.
circuit::NodeId is_outside(circuit::Builder& builder, circuit::NodeId word,
                           const circuit::Interval& range);

}  // namespace stator::lowering
