// Yosys, nextpnr and icepack, from Verilog to area, timing and a bitstream.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "backend/delivery/module.h"
#include "run/fpga/results.h"

namespace stator::fpga {

struct Job {
  Target target;
  delivery::Module module;
  std::vector<SourceFile> sources;
  bool is_whole_design = false;     // its ports are no part of its timing, so it needs no frame
  std::optional<std::string> pins;  // the text of a pin file, for a bitstream
  std::optional<double> clock_mhz;
  int seed = 1;
  int placements = 1;  // the best counts; they stop at the first that meets the clock
};

struct Outcome {
  Area area;
  std::optional<Timing> timing;  // none if the target cannot be placed
  std::string bitstream;         // empty without pins, or if the clock is missed
  std::string tools;

  bool meets(std::optional<double> clock_mhz) const;
};

// The tools work in `folder`, and leave their logs there. A design that does not fit its device is
// an Error with Status::no.
Outcome run_flow(const Job& job, const std::filesystem::path& folder);

}  // namespace stator::fpga
