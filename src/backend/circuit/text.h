// A circuit as text, one node to a line. A package keeps its circuit in this form.
#pragma once

#include <string>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

std::string to_text(const Circuit& circuit);

// Checks all that a Model relies on. `path` names the file in errors, which are Status::bad_input.
Circuit parse_circuit(const std::string& text, const std::string& path);

}  // namespace stator::circuit
