// The Verilog that means the same to a simulator and to a synthesis tool: modules of declarations,
// continuous assignments, instances, and `always` blocks of `if` and `case`. A clocked block
// assigns with `<=`. Any other is `always @*`, assigns with `=`, and reads none of its results too
// early.
#pragma once

#include "support/diagnostic.h"

namespace stator::netlist {

// Throws Status::unknown at the first text that is outside that subset.
void check_subset(const SourceFile& source);

}  // namespace stator::netlist
