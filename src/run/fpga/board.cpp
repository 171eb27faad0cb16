#include "run/fpga/board.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/delivery/template.h"
#include "support/files.h"
#include "support/resource.h"

namespace stator::fpga {
namespace {

constexpr int batch_bytes = 504;  // with a header and a checksum they fill one block RAM
constexpr int most_batched_steps = 255;
constexpr std::size_t design_id_digits = 16;

// docs/hil.md gives the sources of these pins.
const std::vector<Board>& all_boards() {
  static const std::vector<Board> boards = {
      {"icebreaker", "ice40-up5k", "35", "6", "9", "37", "11", true},
      {"icestick", "ice40-hx1k", "21", "9", "8", "95", "99", false},
      {"hx8k-breakout", "ice40-hx8k", "J3", "B10", "B12", "C3", "B3", false},
  };
  return boards;
}

// The modules take the controller's name, so that they clash with nothing.
SourceFile bridge_module(const std::string& part, const std::string& top) {
  constexpr std::string_view prefix = "stator_";
  std::string text(resources().at(fmt::format("hdl_templates/bridge/{}{}.v", prefix, part)));
  for (std::size_t at = 0; (at = text.find(prefix, at)) != std::string::npos; at += top.size()) {
    text.replace(at, prefix.size() - 1, top);
  }
  return {fmt::format("{}_{}.v", top, part), text};
}

std::string board_top(const package::Package& package, const Board& board, int baud) {
  const emit::Interface& interface = package.manifest;
  const BridgeLayout layout = bridge_layout(package);
  delivery::Connections connections;
  delivery::connect_reset(connections, interface.reset, "restart");
  delivery::connect_fields(connections, layout.inputs, "inputs");
  const std::string wires = delivery::connect_output_wires(connections, layout.outputs);
  const std::string gathered =
      delivery::gather_output_wires(layout.outputs, "step_done, finished, env_fault");
  return delivery::fill(
      "bridge/board.v",
      {{"top", interface.top},
       {"baud", baud},
       {"mhz", board_clock_hz / 1'000'000},
       {"clocks_per_bit", (board_clock_hz + baud / 2) / baud},
       {"led_off", board.leds_are_active_low ? "1'b1" : "1'b0"},
       {"input_top", layout.inputs.width - 1},
       {"output_wires", wires},
       {"is_finite", interface.finite},
       {"input_bytes", layout.input_bytes()},
       {"output_bytes", layout.output_bytes()},
       {"max_steps", layout.max_steps},
       {"latency", interface.latency},
       {"design_id", layout.design_id},
       {"instance",
        delivery::instance(delivery::controller_module(package), "u_controller", connections)},
       {"padding", gathered + delivery::unused_padding(layout.inputs, "inputs")}});
}

}  // namespace

std::vector<std::string> board_names() {
  std::vector<std::string> names;
  for (const Board& board : all_boards()) names.push_back(board.name);
  return names;
}

const Board& board_named(const std::string& name) {
  for (const Board& board : all_boards()) {
    if (board.name == name) return board;
  }
  throw Error(Status::bad_input, "there is no board '" + name + "'");
}

std::string pin_file_of(const Board& board) {
  return fmt::format(
      "set_io clk {}\nset_io uart_rx {}\nset_io uart_tx {}\n"
      "set_io led_started {}\nset_io led_fault {}\n",
      board.clock, board.uart_rx, board.uart_tx, board.led_started, board.led_fault);
}

BridgeLayout bridge_layout(const package::Package& package) {
  BridgeLayout layout{delivery::pack_inputs(package.manifest, 1),
                      delivery::pack_outputs(package.manifest, 1, answer_bit::count)};
  const int step_bytes = std::max(layout.input_bytes(), layout.output_bytes());
  layout.max_steps = std::clamp(batch_bytes / step_bytes, 1, most_batched_steps);
  std::string identity = std::to_string(package.manifest.latency);
  for (const emit::Port& port : package.manifest.ports) {
    identity += fmt::format(" {} {}", port.port, port.width);
  }
  for (const SourceFile& source : package::verilog_sources(package)) identity += source.text;
  layout.design_id = digest(identity).substr(0, design_id_digits);
  return layout;
}

Job board_job(const package::Package& package, const Board& board, int baud) {
  const std::string& top = package.manifest.top;
  Job job{.target = target_named(board.target),
          .module = {top + "_board"},
          .sources = package::verilog_sources(package),
          .is_whole_design = true,
          .pins = pin_file_of(board),
          .clock_mhz = board_clock_hz / 1e6};
  for (const char* part : {"uart_rx", "uart_tx", "crc32", "frame_rx", "frame_tx", "bridge"}) {
    job.sources.push_back(bridge_module(part, top));
  }
  job.sources.push_back({job.module.name + ".v", board_top(package, board, baud)});
  return job;
}

}  // namespace stator::fpga
