#include "run/hil/emulator.h"

#include <fmt/core.h>

#include <sstream>

#include "run/fpga/summary.h"
#include "run/sim/cache.h"
#include "run/sim/verilator.h"
#include "support/child.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/resource.h"
#include "support/text.h"

namespace stator::hil {
namespace {

namespace fs = std::filesystem;

fs::path verilate_board(const std::string& top, std::vector<SourceFile> sources,
                        std::vector<std::string> flags) {
  return sim::verilate({.top = top,
                        .sources = std::move(sources),
                        .harness = std::string(resources().at("sim/board_emulator.cpp")),
                        .flags = std::move(flags)});
}

// For the block RAMs of a recovered netlist.
SourceFile cell_library() {
  const std::optional<fs::path> yosys = find_program("yosys");
  const fs::path prefix = yosys ? fs::canonical(*yosys).parent_path().parent_path() : "/usr";
  const fs::path path = prefix / "share/yosys/ice40/cells_sim.v";
  if (!fs::is_regular_file(path)) {
    throw Error(Status::failure, "cannot find " + path.string() + ", of the package yosys");
  }
  return {path.string(), read_file(path)};
}

// icebox_vlog declares each port in the module's head and again below, which Verilator allows only
// if the head just names them.
std::string with_plain_head(std::string netlist) {
  const std::size_t begin = netlist.find('(') + 1, end = netlist.find(");", begin);
  std::istringstream ports(netlist.substr(begin, end - begin));
  std::vector<std::string> names;
  std::string declarations;
  for (std::string port; std::getline(ports, port, ',');) {
    names.push_back(port.substr(port.rfind(' ') + 1));
    declarations += '\n' + port + ';';
  }
  return netlist.replace(begin, end + 2 - begin, joined(names, ", ") + ");" + declarations);
}

fs::path recover_netlist(const std::string& bitstream, const fpga::Board& board,
                         const fs::path& folder) {
  const Stage stage("recovering the netlist from the bitstream");
  const fpga::Target& target = fpga::target_named(board.target);
  write_file(folder / "design.bin", bitstream);
  const ProcessSpec unpack{{"iceunpack", "design.bin", "design.asc"}, folder, {}, "fpga-icestorm"};
  const std::string chip = "\n.device " + target.device.substr(2) + '\n';
  if (run_process(unpack).status != 0 ||
      ('\n' + read_file(folder / "design.asc")).find(chip) == std::string::npos) {
    throw Error(Status::bad_input, "that is not a bitstream for the " + board.name, {},
                "name its board with --board");
  }
  write_file(folder / "pins.pcf", fpga::pin_file_of(board));
  const ProcessResult netlist =
      run_tool({{"icebox_vlog", "-s", "-d", target.package, "-p", "pins.pcf", "design.asc"},
                folder,
                {},
                "fpga-icestorm"});
  for (const char* pin : {"input clk", "input uart_rx", "output uart_tx"}) {
    if (netlist.output.find(pin) != std::string::npos) continue;
    throw Error(Status::bad_input, "that bitstream has no UART on the pins of the " + board.name,
                {}, "build one with 'stator fpga --board " + board.name + "'");
  }
  write_file(folder / "netlist.v", netlist.output);
  return "netlist.v";
}

// The bridge is silent for no longer than it takes to run a full batch.
std::int64_t longest_silence(const package::Package& package) {
  const fpga::BridgeLayout layout = fpga::bridge_layout(package);
  const std::int64_t step_cycles =
      2 * layout.input_bytes() + package.manifest.latency + 1 + layout.output_bytes();
  return layout.max_steps * step_cycles;
}

}  // namespace

fs::path compile_emulator(const fpga::Job& board_design) {
  return verilate_board(board_design.module.name, board_design.sources, {});
}

fs::path compile_emulator(const std::string& bitstream, const fpga::Board& board) {
  const fs::path netlist = sim::cached(
      "netlist", {bitstream, fpga::pin_file_of(board)},
      [&](const fs::path& folder) { return recover_netlist(bitstream, board, folder); });
  return verilate_board("chip",
                        {cell_library(), {"netlist.v", with_plain_head(read_file(netlist))}},
                        {"-DNO_ICE40_DEFAULT_ASSIGNMENTS"});
}

std::string cached_bitstream(const fpga::Job& board_design) {
  std::vector<std::string> ingredients = {sim::program_stamp("yosys", "yosys"),
                                          sim::program_stamp("nextpnr-ice40", "nextpnr-ice40"),
                                          board_design.pins.value_or("")};
  for (const SourceFile& source : board_design.sources) ingredients.push_back(source.text);
  return read_file(sim::cached("bitstream", ingredients, [&](const fs::path& folder) {
    const fpga::Outcome outcome = fpga::run_flow(board_design, folder);
    if (outcome.bitstream.empty()) throw fpga::timing_error(board_design, outcome);
    write_file(folder / "bitstream", outcome.bitstream);
    return "bitstream";
  }));
}

Emulator::Emulator(const fs::path& program, const package::Package& package, int baud,
                   const LineFaults& faults)
    : process_({{program.string(), std::to_string(fpga::board_clock_hz), std::to_string(baud),
                 std::to_string(longest_silence(package)), fmt::format("{}", faults.drop),
                 fmt::format("{}", faults.corrupt), fmt::format("{}", faults.repeat),
                 std::to_string(faults.seed)}}) {
  while (!port_.ends_with('\n')) {
    if (!read_some(process_.output(), port_)) {
      throw Error(Status::failure, "the emulated board did not start");
    }
  }
  port_.pop_back();
}

void Emulator::serve() {
  for (std::string ignored; read_some(process_.output(), ignored);) continue;
  throw Error(Status::failure, "the emulated board has stopped");
}

}  // namespace stator::hil
