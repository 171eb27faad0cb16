// stator hil: drives a board, or its emulation, over a serial line, and checks its answers.
#include <fmt/core.h>

#include <cstdio>
#include <cstdlib>

#include "cli/board_options.h"
#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/session_options.h"
#include "run/hil/board_device.h"
#include "run/hil/emulator.h"
#include "run/sim/engines.h"
#include "support/limits.h"

namespace stator::cli {
namespace {

class HilCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC|DIR", subject_, "A specification, or the folder of a package");
    arguments.text("--port", "DEVICE", port_, "The board's serial device, as in /dev/ttyUSB1");
    add_baud_option(arguments, baud_);
    arguments.positive("--wait", "SECONDS", patience_, "Give up after so long with no valid reply")
        .default_text = "5, or 30 for an emulated board";
    arguments.flag("--emulate", emulates_, "Run the board's design under Verilator instead");
    arguments.flag("--netlist", uses_netlist_,
                   "With --emulate: build the bitstream, and run the netlist recovered from it");
    arguments.text("--bitstream", "FILE.bin", bitstream_,
                   "With --emulate: run the netlist recovered from this file");
    arguments.choice("--board", fpga::board_names(), board_, "The board of that bitstream")
        .default_text = default_board;
    add_fault(arguments, "--drop", faults_.drop, "With --emulate: lose this share of the bytes");
    add_fault(arguments, "--corrupt", faults_.corrupt, "With --emulate: change this share");
    add_fault(arguments, "--repeat", faults_.repeat, "With --emulate: double this share");
    arguments.flag("--serve", serves_,
                   "With --emulate: print the board's device, and wait for another host");
    add_session_options(arguments, options_);
    add_build_flags(arguments, flags_);
  }

  static void add_fault(Arguments& arguments, const std::string& flag, double& chance,
                        const std::string& help) {
    const auto assign = [&chance, flag](const std::string& text) {
      char* end = nullptr;
      const double percent = std::strtod(text.c_str(), &end);
      const bool is_number = end != text.c_str() && (*end == '\0' || std::string(end) == "%");
      refuse_usage(!(is_number && percent >= 0 && percent <= 100),
                   fmt::format("{} takes a percentage from 0 to 100, not '{}'", flag, text));
      chance = percent / 100;
    };
    arguments.custom(flag, "PERCENT", assign, help);
  }

  Status run(Invocation& call) override {
    check_flags(call);
    prepare_session(options_, subject_, call);
    const OpenPackage opened = open_package(subject_, call.overrides, flags_);
    const package::Package& package = opened.package;
    check_assumptions(package.spec);
    std::optional<hil::Emulator> emulator;
    if (emulates_) {
      faults_.seed = options_.seed;
      emulator.emplace(emulator_program(package), package, baud(), faults_);
      port_ = emulator->port();
    }
    if (serves_) {
      hide_progress();
      call.print(port_ + '\n');
      std::fflush(stdout);
      emulator->serve();
    }
    return drive(package, call);
  }

  void check_flags(const Invocation& call) const {
    refuse_usage(emulates_ == !port_.empty(), "hil takes either --port DEVICE or --emulate");
    const bool has_faults = faults_.drop > 0 || faults_.corrupt > 0 || faults_.repeat > 0;
    refuse_usage(!emulates_ && (has_faults || serves_ || runs_netlist()),
                 "--netlist, --bitstream, --drop, --corrupt, --repeat and --serve need --emulate");
    refuse_usage(serves_ && call.json, "--serve has no result, so it takes no --json");
    check_output_paths(
        {options_.out, options_.vcd, options_.plot, options_.junit, options_.failure},
        {bitstream_, port_});
  }

  bool runs_netlist() const { return uses_netlist_ || !bitstream_.empty(); }
  int baud() const { return baud_.value_or(fpga::default_baud); }

  std::filesystem::path emulator_program(const package::Package& package) const {
    constexpr std::size_t largest_bitstream = 1 << 22;
    const fpga::Board& board = fpga::board_named(board_.empty() ? default_board : board_);
    if (!bitstream_.empty()) {
      return hil::compile_emulator(read_input(bitstream_, largest_bitstream), board);
    }
    const fpga::Job design = fpga::board_job(package, board, baud());
    if (uses_netlist_) return hil::compile_emulator(hil::cached_bitstream(design), board);
    return hil::compile_emulator(design);
  }

  Status drive(const package::Package& package, Invocation& call) const {
    const Stage stage("talking to the board");
    const std::string design_id = fpga::bridge_layout(package).design_id;
    hil::SerialPort port(port_, baud());
    hil::Link link(port, design_id, patience_.value_or(emulates_ ? 30 : 5));
    hil::BoardDevice device(package, link);
    const trace::Layout layout = sim::layout_of(package.manifest);
    const std::string engine = !emulates_       ? "board"
                               : runs_netlist() ? "emulated netlist"
                                                : "emulated board";
    const sim::Report report =
        sim::run_session({package.spec, layout, package.circuit, device, engine}, options_);
    const Status status = finish_session(report, options_, call);
    if (device.difference()) note(*device.difference());
    call.result.set("design_id", design_id).set("link", link_report(link.statistics()));
    return device.difference() ? Status::no : status;
  }

  static Json link_report(const hil::LinkStatistics& counts) {
    if (const std::int64_t repeats = counts.damaged + counts.timeouts; repeats > 0) {
      note(fmt::format("{} requests needed {} more attempts: {} after damage, {} after no reply",
                       counts.requests, repeats, counts.damaged, counts.timeouts));
    }
    return Json::object()
        .set("requests", counts.requests)
        .set("damaged", counts.damaged)
        .set("timeouts", counts.timeouts)
        .set("bytes_sent", counts.bytes_sent)
        .set("bytes_received", counts.bytes_received);
  }

  static constexpr const char* default_board = "hx8k-breakout";

  std::string subject_, port_, bitstream_, board_;
  std::optional<int> baud_;
  std::optional<double> patience_;
  bool emulates_ = false, uses_netlist_ = false, serves_ = false;
  hil::LineFaults faults_;
  sim::SessionOptions options_;
  package::BuildFlags flags_;
};

const Registration<HilCommand> hil_registration(
    {.name = "hil",
     .summary = "Drive a board over a serial port, and check its answers",
     .example = "stator hil heater --port /dev/ttyUSB1 --steps 100000"});

}  // namespace
}  // namespace stator::cli
