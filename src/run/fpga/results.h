// What the tools found, and the readers of their reports.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "run/fpga/target.h"

namespace stator::fpga {

struct Area {
  int luts = 0;  // those inside carry cells and distributed memories too
  int flip_flops = 0, carries = 0, block_rams = 0, multipliers = 0;
  std::string tool;  // as in "Yosys 0.23"
};

struct Path {
  std::string from, to;              // registers or ports
  std::vector<std::string> through;  // signals of the Verilog whose names survive
  double logic_ns = 0, routing_ns = 0;
  int luts = 0, carries = 0;
};

struct Timing {
  std::optional<double> mhz;  // none if no path joins two registers
  Path critical;
  int cells_used = 0, cells_available = 0;
};

// From Yosys's `stat -json`.
Area read_area(const std::string& statistics, Family family);

// From the files of nextpnr's --report and --write.
Timing read_timing(const std::string& report, const std::string& routed);

}  // namespace stator::fpga
