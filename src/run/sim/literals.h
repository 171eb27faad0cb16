// The numbers that Verilog mentions. They serve the stimulus as a dictionary serves a fuzzer, since
// an edit can compare an input with a number that neither the specification nor the circuit has.
#pragma once

#include <vector>

#include "support/diagnostic.h"
#include "support/number.h"

namespace stator::sim {

// In ascending order, each once. Comments, widths and bit selects are left out.
std::vector<Integer> literals_of(const std::vector<SourceFile>& sources);

}  // namespace stator::sim
