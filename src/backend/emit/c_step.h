// The body of a C model's step function. A value of up to 63 bits and a sign is an int64_t, and a
// wider one is an array of 32-bit limbs.
#pragma once

#include <string>

#include "backend/circuit/circuit.h"
#include "backend/emit/interface.h"

namespace stator::emit {

// A field of one of the model's structures: the least standard integer, or beyond 64 bits an array.
std::string c_field(const std::string& name, int width, bool is_signed);

// The statements that give the field `target` a constant.
std::string c_set_constant(const std::string& target, const Integer& value, int width,
                           bool is_signed);

bool needs_wide_runtime(const circuit::Circuit& circuit);

// Reads `in` and `state`, and writes `out` and `state`. There is one field for each register.
std::string c_step_body(const circuit::Circuit& circuit, const Interface& interface,
                        const std::vector<std::string>& state_fields);

}  // namespace stator::emit
