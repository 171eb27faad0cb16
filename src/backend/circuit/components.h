// The feedback loops of a circuit.
#pragma once

#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

using Component = std::vector<NodeId>;  // in increasing order
using Sources = std::vector<std::vector<NodeId>>;

// What each node's value comes from: its arguments, or a register's next value.
Sources sources_of(const Circuit& circuit);

// The strongly connected components, each after those that it reads.
std::vector<Component> components_of(const Sources& sources);

}  // namespace stator::circuit
