// Wide operations as two of half the width, so that a pipeline can cut between them: a product as
// two partial products, and a carry chain as its halves and the carry between them.
#pragma once

#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

// Splits those of `targets` that are wide enough, and tells whether there were any. The outputs
// are the same for every pattern of the inputs, in range or not.
bool split(Circuit& circuit, const std::vector<NodeId>& targets);

}  // namespace stator::circuit
