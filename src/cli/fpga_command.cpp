// stator fpga: area, clock rate and a bitstream.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "backend/delivery/delivery.h"
#include "cli/board_options.h"
#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/session_options.h"
#include "run/fpga/board.h"
#include "run/fpga/pin_file.h"
#include "run/fpga/summary.h"

namespace stator::cli {
namespace {

class FpgaCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC|DIR", subject_, "A specification, or the folder of a package");
    arguments
        .choice("--target", fpga::target_names(), target_,
                "The device; ecp5 and xilinx7 are mapped but not placed")
        .default_text = fpga::target_names()[0];
    arguments.text("--package", "NAME", chip_package_, "The chip's package, as in ct256");
    arguments.positive("--clock", "MHZ", clock_, "Exit with status 1 if this rate is missed");
    arguments.text("--pins,--pcf", "FILE.pcf", pins_,
                   "Put the ports on these pins, and write a bitstream");
    arguments.choice("--board", fpga::board_names(), board_,
                     "Write a bitstream for 'stator hil', with the controller behind a UART");
    add_baud_option(arguments, baud_);
    arguments.text("-o,--bitstream", "FILE.bin", bitstream_,
                   "Where it goes (default: fpga/ in a package, or else the current folder)");
    arguments.integer("--placements", "N", placements_, "Keep the best of so many placements", 1,
                      1000);
    arguments.integer("--seed", "S", seed_, "Seeds the first placement", 1, 1'000'000'000);
    arguments.text("--keep", "DIR", kept_, "Leave the tools' files and logs in this new folder");
    add_build_flags(arguments, flags_);
  }

  Status run(Invocation& call) override {
    check_flags();
    OpenPackage opened = open_package(subject_, call.overrides, flags_);
    package::Package& package = opened.package;
    const fpga::Job job = make_job(package);
    const ScratchFolder scratch;
    const fpga::Outcome outcome =
        fpga::run_flow(job, kept_.empty() ? scratch.path() : std::filesystem::absolute(kept_));

    call.result.merge(fpga::to_json(job, outcome));
    call.print(fpga::summary(job, outcome));
    const std::string place = board_.empty() ? job.target.name : board_;
    const bool is_on_disk = !opened.scratch;
    if (is_on_disk) update_datasheet(package, fpga::measurement_of(job, outcome, place));
    if (!outcome.meets(job.clock_mhz)) throw fpga::timing_error(job, outcome);
    if (!job.pins) return Status::yes;

    const std::string name = fmt::format("{}_{}.bin", package.manifest.top, place);
    std::string path = bitstream_.empty() ? name : bitstream_;
    if (is_on_disk && bitstream_.empty()) {
      package::update_file(package, "fpga/" + name, outcome.bitstream);
      path = package.folder / "fpga" / name;
    } else {
      write_file(path, outcome.bitstream);
    }
    call.result.set("bitstream", path);
    call.print(fmt::format("wrote {}\n", path));
    if (!board_.empty()) call.result.set("design_id", fpga::bridge_layout(package).design_id);
    return Status::yes;
  }

  void check_flags() const {
    const bool sets_device = !target_.empty() || !chip_package_.empty() || !pins_.empty();
    refuse_usage(!board_.empty() && sets_device, "--board sets the device and the pins",
                 "leave out --target, --package and --pins");
    refuse_usage(board_.empty() && baud_, "--baud needs --board");
    refuse_usage(!bitstream_.empty() && board_.empty() && pins_.empty(), "a bitstream needs pins",
                 "add --pins FILE.pcf or --board NAME");
    refuse_usage(!target_.empty() && !fpga::target_named(target_).can_place() &&
                     (clock_ || !pins_.empty() || !chip_package_.empty()),
                 target_ + " is mapped but not placed, so it takes no --clock, --pins or --package",
                 "choose an iCE40, or take the package to the vendor's tools");
    refuse_usage(!std::all_of(chip_package_.begin(), chip_package_.end(),
                              [](unsigned char c) { return std::isalnum(c) != 0; }),
                 "--package takes a name such as ct256, not '" + chip_package_ + "'");
    refuse_usage(clock_ > 10'000 || (clock_ && *clock_ < 0.001),
                 "--clock is in MHz, as in --clock 48");
    refuse_usage(subject_ == "-" && pins_ == "-",
                 "the specification and the pin file cannot both be standard input");
    refuse_usage(bitstream_ == "-", "-o takes the name of a file");
    check_output_paths({bitstream_}, {subject_, pins_});
    std::error_code error;
    refuse_usage(
        std::filesystem::exists(kept_, error) && !(std::filesystem::is_directory(kept_, error) &&
                                                   std::filesystem::is_empty(kept_, error)),
        kept_ + " exists already", "--keep takes a new or an empty folder");
  }

  fpga::Job make_job(const package::Package& package) const {
    fpga::Job job;
    if (board_.empty()) {
      job = {fpga::target_named(target_.empty() ? fpga::target_names()[0] : target_),
             delivery::outer_module(package), delivery::outer_sources(package)};
      if (!chip_package_.empty()) job.target.package = chip_package_;
      if (!pins_.empty()) {
        const fpga::PinFile file = fpga::read_pin_file(pins_, job.module);
        job.pins = file.text;
        job.clock_mhz = file.clock_mhz;
      }
    } else {
      job = fpga::board_job(package, fpga::board_named(board_), baud_.value_or(fpga::default_baud));
    }
    job.clock_mhz = std::max(job.clock_mhz, clock_);
    job.seed = seed_;
    job.placements = placements_;
    return job;
  }

  // A package that cannot be written can still be measured.
  static void update_datasheet(package::Package& package, const delivery::Measurement& figures) {
    try {
      const std::string text = read_file(package.folder / delivery::datasheet_path);
      package::update_file(package, delivery::datasheet_path,
                           delivery::with_measurement(text, figures));
    } catch (const Error& error) {
      warn("the datasheet is not updated: " + error.message());
    }
  }

  std::string subject_, target_, chip_package_, pins_, board_, bitstream_, kept_;
  std::optional<double> clock_;
  std::optional<int> baud_;
  int placements_ = 1, seed_ = 1;
  package::BuildFlags flags_;
};

const Registration<FpgaCommand> fpga_registration(
    {.name = "fpga",
     .summary = "Map, place and route a controller; report its area and clock rate",
     .example = "stator fpga heater.ltlt --target ice40-up5k --clock 48"});

}  // namespace
}  // namespace stator::cli
