// A top level in which a module of any width can be placed and timed, as inside a larger design.
#pragma once

#include <string>

#include "backend/delivery/module.h"

namespace stator::fpga {

constexpr const char* frame_name = "stator__frame";

// Each bit of each port gets a flip-flop, and the whole needs two pins. It is made of iCE40 cells
// and goes around the mapped module, so no optimisation crosses the ports or counts the frame.
std::string measuring_frame(const delivery::Module& module);

}  // namespace stator::fpga
