#include "run/fpga/target.h"

#include "support/diagnostic.h"

namespace stator::fpga {
namespace {

const std::vector<Target>& all_targets() {
  static const std::vector<Target> targets = {
      {"ice40-hx8k", Family::ice40, "hx8k", "ct256"},
      {"ice40-hx1k", Family::ice40, "hx1k", "tq144"},
      {"ice40-lp8k", Family::ice40, "lp8k", "cm81"},
      {"ice40-lp1k", Family::ice40, "lp1k", "cm36"},
      {"ice40-up5k", Family::ice40, "up5k", "sg48"},
      {"ecp5", Family::ecp5},
      {"xilinx7", Family::xilinx7},
  };
  return targets;
}

}  // namespace

std::vector<std::string> target_names() {
  std::vector<std::string> names;
  for (const Target& target : all_targets()) names.push_back(target.name);
  return names;
}

const Target& target_named(const std::string& name) {
  for (const Target& target : all_targets()) {
    if (target.name == name) return target;
  }
  throw Error(Status::bad_input, "there is no target '" + name + "'");
}

}  // namespace stator::fpga
