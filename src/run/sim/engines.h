// The devices that `sim --engine` chooses among.
#pragma once

#include <memory>

#include "backend/circuit/design.h"
#include "backend/package/package.h"
#include "run/sim/device.h"

namespace stator::sim {

trace::Layout layout_of(const emit::Interface& interface);

// These two run the package's Verilog, as it was read from disk.
std::unique_ptr<Device> make_verilator_device(const package::Package& package);
std::unique_ptr<Device> make_icarus_device(const package::Package& package);

// The circuit that the Verilog was written from, in process.
std::unique_ptr<Device> make_model_device(const package::Package& package);
std::unique_ptr<Device> make_model_device(const circuit::Circuit& circuit,
                                          const trace::Layout& layout);

// The paper's dynamic provider, which calls a solver in each step. `design` must outlive it.
std::unique_ptr<Device> make_solver_device(const package::Package& package,
                                           const circuit::Design& design, unsigned seed = 0);

}  // namespace stator::sim
