#include "run/fpga/frame.h"

#include <fmt/core.h>

namespace stator::fpga {

// No port's name has two underscores in a row, so these names are free.
std::string measuring_frame(const delivery::Module& module) {
  std::string body;
  for (const delivery::Pin& pin : module.pins) {
    if (pin.name == "clk") continue;
    const std::string& name = pin.name;
    const std::string type = emit::verilog_type(pin.width, false);
    body += fmt::format("  wire {}{};\n", type, name);
    if (pin.is_output) body += fmt::format("  wire {}{}__held;\n", type, name);
    for (int i = 0; i < pin.width; ++i) {
      const std::string bit = pin.width == 1 ? "" : fmt::format("[{}]", i);
      body += fmt::format("  (* keep *) SB_DFF {}__{} (.C(clk), .D({}), .Q({}{}{}));\n", name, i,
                          pin.is_output ? name + bit : "stator__source", name,
                          pin.is_output ? "__held" : "", bit);
    }
  }
  return fmt::format("module {} (input wire clk, input wire stator__source);\n{}{}endmodule\n",
                     frame_name, body, delivery::instance(module, "stator__core", {}));
}

}  // namespace stator::fpga
