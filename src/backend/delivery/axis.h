// The AXI4-Stream wrapper of `--interface axis`.
#pragma once

#include <string>

#include "backend/delivery/module.h"

namespace stator::delivery {

constexpr int axis_alignment = 8;  // of the fields of tdata, in bits

Module axis_module(const package::Package& package);
std::string axis_path(const emit::Interface& interface);  // in the package
std::string write_axis(const package::Package& package);

}  // namespace stator::delivery
