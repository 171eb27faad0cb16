// The Verilog that means the same to a simulator and to a synthesis tool: modules of declarations,
// continuous assignments, instances, and clocked `always` blocks of `if`, `case` and `<=`. It has
// no arrays.
#pragma once

#include "support/diagnostic.h"

namespace stator::netlist {

// Throws Status::unknown at the first text that is outside that subset.
void check_subset(const SourceFile& source);

}  // namespace stator::netlist
