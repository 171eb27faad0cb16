// Telling names for the nodes that the specification gave none.
#pragma once

#include <string>
#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::emit {

// A name that says all that a short term does, as "x_minus_100" for "x - 100"; else nothing.
std::string name_from_term(const std::string& term);

// For each node its own name, or that of its term, or else its kind after the name of the nearest
// value that it serves, as in "power_sum". They are neither legal nor distinct.
std::vector<std::string> suggest_names(const circuit::Circuit& circuit);

}  // namespace stator::emit
