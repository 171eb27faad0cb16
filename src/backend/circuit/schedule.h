// Gives every node a stage. A loop through a register cannot be cut without changing what it
// computes, so each strongly connected component stays in one stage. The rest is packed greedily
// under the shortest period that fits, which is optimal for the delay model (Leiserson and Saxe,
// "Retiming synchronous circuitry", on the acyclic graph of components). Operations with time to
// spare then move later where that saves registers.
#pragma once

#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

// Delays are in tenths of a level of four-input logic.
struct Schedule {
  std::vector<int> stages;   // for each node
  std::vector<int> horizon;  // for each node, the last stage that reads it
  int period = 0;            // the delay of the slowest stage
  // The operations outside loops that take most of the period on their own.
  std::vector<NodeId> bottlenecks;
  // If a feedback loop is slower than every other stage, its nodes.
  std::vector<NodeId> slowest_loop;
};

Schedule schedule(const Circuit& circuit, int latency);

}  // namespace stator::circuit
