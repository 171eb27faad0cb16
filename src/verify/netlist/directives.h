// Verilog that one tool reads and another skips.
#pragma once

#include <optional>

#include "support/diagnostic.h"

namespace stator::netlist {

// The first `ifdef, `ifndef or `include, or comment that turns translation off. From there on,
// what Yosys reads need not be what a simulator or another synthesis tool does.
std::optional<Place> find_tool_dependence(const SourceFile& source);

}  // namespace stator::netlist
