// Pin files, in the PCF format of nextpnr.
#pragma once

#include <string>

#include "backend/delivery/module.h"

namespace stator::fpga {

// Its text, cleaned for nextpnr. It is an error if a bit of a port has no pin, since the bitstream
// would then drive a pin at random; and if a pin or a bit is given twice.
std::string read_pin_file(const std::string& path, const delivery::Module& module);

}  // namespace stator::fpga
