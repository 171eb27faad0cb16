// The boards, and the design that puts a controller behind a board's serial port.
#pragma once

#include <string>
#include <vector>

#include "backend/delivery/packing.h"
#include "run/fpga/flow.h"

namespace stator::fpga {

constexpr int board_clock_hz = 12'000'000;  // on all of them
constexpr int default_baud = 1'000'000;

struct Board {
  std::string name;
  std::string target;
  std::string clock, uart_rx, uart_tx, led_started, led_fault;  // pins
  bool leds_are_active_low = false;
};

std::vector<std::string> board_names();
const Board& board_named(const std::string& name);
std::string pin_file_of(const Board& board);

// The bits that lead each answer.
namespace answer_bit {
constexpr int env_fault = 0, finished = 1, step_done = 2, count = 3;
}  // namespace answer_bit

// What the host and the bridge have to agree on.
struct BridgeLayout {
  delivery::Packing inputs, outputs;
  int max_steps = 1;      // in one request
  std::string design_id;  // 16 hexadecimal digits, from the ports and the Verilog

  std::size_t input_bytes() const { return inputs.width / 8; }
  std::size_t output_bytes() const { return outputs.width / 8; }
};

BridgeLayout bridge_layout(const package::Package& package);

// The controller, the bridge and the top level, with the board's pins and clock.
Job board_job(const package::Package& package, const Board& board, int baud);

}  // namespace stator::fpga
