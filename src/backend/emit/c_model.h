// The controller as one header for C99 and C++, with no dependency and no allocation. It is the
// paper's standalone controller, and equals the Verilog bit for bit, after a fault too.
#pragma once

#include <string>

#include "backend/circuit/circuit.h"
#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"

namespace stator::emit {

// `circuit` is not pipelined: a call answers its step at once.
std::string write_c_model(const circuit::Circuit& circuit, const Interface& interface,
                          const spec::Spec& spec);

}  // namespace stator::emit
