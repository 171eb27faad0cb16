// Self-checking testbenches in plain Verilog, which need nothing but the package's RTL.
#pragma once

#include <string>
#include <vector>

#include "backend/delivery/vectors.h"

namespace stator::delivery {

std::string write_testbench(const package::Package& package, const std::vector<Vector>& vectors);
std::string write_axis_testbench(const package::Package& package,
                                 const std::vector<Vector>& vectors);

}  // namespace stator::delivery
