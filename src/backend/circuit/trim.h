// Demanded bits. The low bits of a sum, a product or a mux depend only on the low bits of its
// arguments, so a word need be no wider than its readers look.
#pragma once

#include "backend/circuit/circuit.h"

namespace stator::circuit {

// Narrows words, and removes the nodes and registers that no output depends on. The outputs are
// the same for every pattern of the inputs, in range or not.
void trim(Circuit& circuit);

}  // namespace stator::circuit
