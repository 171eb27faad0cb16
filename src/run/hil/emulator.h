// A board in software: its design under Verilator, with the UART's pins on a pseudo-terminal.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>

#include "run/fpga/board.h"
#include "support/process.h"

namespace stator::hil {

// What the line does to each byte, in both directions. Each is a chance, from 0 to 1.
struct LineFaults {
  double drop = 0, corrupt = 0, repeat = 0;
  std::uint64_t seed = 1;
};

// These give the program that emulates a board: from its Verilog, or from the netlist that is
// recovered from a bitstream. Both are cached.
std::filesystem::path compile_emulator(const fpga::Job& board_design);
std::filesystem::path compile_emulator(const std::string& bitstream, const fpga::Board& board);

// The bitstream of a board's design, cached too. Missed timing is an Error with Status::no.
std::string cached_bitstream(const fpga::Job& board_design);

// The board runs as long as this lives.
class Emulator {
 public:
  Emulator(const std::filesystem::path& program, const package::Package& package, int baud,
           const LineFaults& faults);

  const std::string& port() const { return port_; }
  [[noreturn]] void serve();  // until a signal ends this process

 private:
  Process process_;
  std::string port_;
};

}  // namespace stator::hil
