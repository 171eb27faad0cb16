// The devices that `stator fpga` knows.
#pragma once

#include <string>
#include <vector>

namespace stator::fpga {

enum class Family { ice40, ecp5, xilinx7 };

struct Target {
  std::string name;
  Family family = Family::ice40;
  std::string device;   // for nextpnr, as in "hx8k"
  std::string package;  // of the chip

  bool can_place() const { return family == Family::ice40; }
};

std::vector<std::string> target_names();
const Target& target_named(const std::string& name);

}  // namespace stator::fpga
