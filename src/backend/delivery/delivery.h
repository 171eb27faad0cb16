// The files that take a package into somebody's design flow.
#pragma once

#include <vector>

#include "backend/circuit/design.h"
#include "backend/delivery/module.h"
#include "backend/package/package.h"

namespace stator::delivery {

// Adds the AXI4-Stream wrapper if the flags ask for it, the testbenches, the file list, the FuseSoC
// core, the instantiation template, the constraints and the datasheet. They list the Verilog that
// is in monitor/ by then.
void add_files(package::Package& package, const circuit::Design& design);

// What a user instantiates: the wrapper if there is one, and else the controller.
Module outer_module(const package::Package& package);

// All the Verilog that it needs. Where the package's folder has a file, that is the one.
std::vector<SourceFile> outer_sources(const package::Package& package);

}  // namespace stator::delivery
