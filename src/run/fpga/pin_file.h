// Pin files, in the PCF format of nextpnr.
#pragma once

#include <optional>
#include <string>

#include "backend/delivery/module.h"

namespace stator::fpga {

struct PinFile {
  std::string text;                 // cleaned for nextpnr
  std::optional<double> clock_mhz;  // the highest rate that a set_frequency gives the clock
};

// It is an error if a bit of a port has no pin, since the bitstream
// would then drive a pin at random; and if a pin or a bit is given twice.
PinFile read_pin_file(const std::string& path, const delivery::Module& module);

}  // namespace stator::fpga
