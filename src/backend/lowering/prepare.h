// What is done to a design as a whole before it becomes words and gates.
#pragma once

#include "backend/circuit/design.h"
#include "backend/lowering/ranges.h"

namespace stator::lowering {

// Puts each output's function where the output is read, narrows the registers to the values that
// they can come to hold, and simplifies. Returns all the terms that the design then computes.
theory::Terms prepare(circuit::Design& design, RangeProver& prover);

}  // namespace stator::lowering
