// The datasheet of a package, in Markdown.
#pragma once

#include <optional>
#include <string>

#include "backend/circuit/design.h"
#include "backend/package/package.h"

namespace stator::delivery {

constexpr const char* datasheet_path = "datasheet.md";

// It lists the files that the package has so far.
std::string write_datasheet(const package::Package& package, const circuit::Design& design);

struct Measurement {
  std::string subject;  // the device or the board
  std::string module;
  int luts = 0, flip_flops = 0;
  std::string others;         // as in "2 block RAMs"
  std::optional<double> mhz;  // none if it was not placed
  std::string tools;
};

// The datasheet with this row in its table of measurements, in place of any for the same subject.
std::string with_measurement(const std::string& datasheet, const Measurement& measurement);

}  // namespace stator::delivery
