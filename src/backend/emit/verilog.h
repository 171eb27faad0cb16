// Verilog-2005 for a circuit: the paper's partitioner, Boolean controller and provider as a module
// each, and a top that joins them. A module that would be empty is left out.
#pragma once

#include <string>
#include <vector>

#include "backend/circuit/circuit.h"
#include "backend/emit/interface.h"
#include "frontend/spec/spec.h"

namespace stator::emit {

struct VerilogModule {
  std::string name;
  std::string text;
};

// The top comes last. `circuit` has been pipelined to the interface's latency. For a circuit that
// is not the controller, `purpose` says what it is; it may lack step_done and env_fault, and have
// further ports after those of the specification.
std::vector<VerilogModule> write_verilog(const circuit::Circuit& circuit,
                                         const Interface& interface, const spec::Spec& spec,
                                         const std::string& purpose = {});

}  // namespace stator::emit
