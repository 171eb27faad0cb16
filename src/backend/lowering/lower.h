// From a design to its word-level circuit.
#pragma once

#include "backend/circuit/circuit.h"
#include "backend/circuit/design.h"

namespace stator::lowering {

// Until a fault its outputs are the design's. It adds the range checks and the control outputs.
circuit::Circuit lower(const circuit::Design& design);

}  // namespace stator::lowering
