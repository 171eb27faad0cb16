// Pipelining: every node gets a stage, and a value that crosses stages passes through registers.
// An operation that is too slow for any stage is first split into narrower ones.
#pragma once

#include <string>
#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

struct Pipeline {
  Circuit circuit;
  // If a feedback loop is slower than every other stage, the names of its registers.
  std::vector<std::string> slowest_loop;
};

// The same outputs, `latency` cycles later, still with one step in each cycle. Reset drops the
// steps in flight. `circuit` is not yet pipelined.
Pipeline pipeline(Circuit circuit, int latency);

}  // namespace stator::circuit
