// Undoes a pipeline. An output, `latency` cycles after a step, is traced back through the
// registers: one that merely delays becomes a wire to the cycle before, and one that can hold its
// value stays, as it is in the cycle in which that step reaches it. This only unfolds the equations
// of the circuit, so it is exact for any netlist. It succeeds if every path to an input ends in the
// step's own cycle.
#pragma once

#include <string>
#include <vector>

#include "verify/netlist/netlist.h"

namespace stator::netlist {

// Where a cell of the result comes from.
struct Origin {
  int cell = 0;
  int lag = 0;  // cycles after the step
};

struct Retimed {
  Netlist netlist;  // with the same inputs, and only what the outputs depend on
  std::vector<Origin> origins;
};

// The input `steady` has the same value in every cycle. Throws Status::unknown if an output reads
// any other input of a later cycle.
Retimed retime(const Netlist& netlist, int latency, const std::string& steady);

}  // namespace stator::netlist
