#include "run/fpga/flow.h"

#include <fmt/core.h>

#include <sstream>

#include "run/fpga/frame.h"
#include "run/sim/cache.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/process.h"
#include "support/text.h"

namespace stator::fpga {
namespace {

namespace fs = std::filesystem;

bool is_framed(const Job& job) { return job.target.can_place() && !job.is_whole_design; }

// Newer versions of Yosys leave a cell for each flattened module, which older nextpnr refuses.
std::string netlist_commands(const std::string& name) {
  return "delete t:$scopeinfo\nwrite_json " + name + ".json\n";
}

// The module's name is an identifier, and the file names are ours.
std::string yosys_script(const Job& job, const std::vector<std::string>& files) {
  std::string script = "read_verilog " + joined(files, " ") + '\n';
  switch (job.target.family) {
    case Family::ice40: script += "synth_ice40"; break;
    case Family::ecp5: script += "synth_ecp5 -nowidelut"; break;
    case Family::xilinx7: script += "synth_xilinx -family xc7 -flatten -noiopad -noclkbuf"; break;
  }
  script += " -top " + job.module.name + "\ntee -q -o area.json stat -json\n";
  if (job.target.can_place()) script += netlist_commands("bare");
  if (!is_framed(job)) return script;
  return script +
         fmt::format("read_verilog frame.v\nhierarchy -top {}\nflatten\nopt_clean\n", frame_name) +
         netlist_commands("framed");
}

Area map_to_cells(const Job& job, const fs::path& folder) {
  const Stage stage("mapping with Yosys");
  write_file(folder / "map.ys", yosys_script(job, sim::stage_sources(job.sources, folder)));
  if (is_framed(job)) write_file(folder / "frame.v", measuring_frame(job.module));
  sim::program_stamp("yosys", "yosys");  // which names the package if Yosys is missing
  // It passes the name of a temporary folder to ABC through a shell, so that must be plain.
  const ProcessResult result = run_process(
      {{"env", "TMPDIR=.", "yosys", "-q", "-l", "yosys.log", "-s", "map.ys"}, folder, {}, "yosys"});
  if (result.status == 1) throw sim::rejection("Yosys", result.errors, job.sources);
  if (result.status != 0) {
    throw Error(Status::failure,
                fmt::format("yosys (package yosys) failed with status {}", result.status));
  }
  return read_area(read_file(folder / "area.json"), job.target.family);
}

// From nextpnr's log, whose table of utilisation has lines such as "Info: SB_IO: 3/ 112 2%".
Error placement_error(const Job& job, const std::string& log) {
  std::vector<std::string> errors;
  std::istringstream lines(log);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("ERROR: ")) errors.push_back(line.substr(line.find(' ') + 1));
    std::istringstream words(line);
    std::string info, kind;
    int used = 0, available = 0;
    char slash = 0;
    if (!(words >> info >> kind >> used >> slash >> available) || used <= available) continue;
    if (slash != '/' || !kind.ends_with(':')) continue;
    kind.pop_back();
    return {
        Status::no,
        fmt::format("{} does not fit the {}: it needs {} {}{}, and there are {}", job.module.name,
                    job.target.name, used, kind == "ICESTORM_LC" ? "logic cells" : kind,
                    is_framed(job) ? " with a register on each port" : "", available),
        {},
        "narrow the types, or choose a larger device"};
  }
  const std::string said = joined(errors, "; ");
  if (said.find("Unsupported package") != std::string::npos) {
    return {Status::bad_input,
            fmt::format("the {} has no package '{}'", job.target.name, job.target.package)};
  }
  if (said.find("PCF") != std::string::npos) {
    return {Status::bad_input,
            "nextpnr rejects the pin file: " + said,
            {},
            "the chip's package is taken to be " + job.target.package + "; --package changes it"};
  }
  return {Status::failure, "nextpnr-ice40 (package nextpnr-ice40) failed: " + said};
}

bool reaches(const Timing& timing, std::optional<double> clock_mhz) {
  return !clock_mhz || !timing.mhz || *timing.mhz >= *clock_mhz;
}

// The files of a placement start with `stem`.
Timing place_once(const Job& job, const fs::path& folder, const std::string& netlist, int seed,
                  const std::string& stem) {
  std::vector<std::string> command = {"nextpnr-ice40",
                                      "--" + job.target.device,
                                      "--package",
                                      job.target.package,
                                      "--json",
                                      netlist + ".json",
                                      "--seed",
                                      std::to_string(seed),
                                      "--report",
                                      stem + "_report.json",
                                      "--write",
                                      stem + "_routed.json",
                                      "--log",
                                      stem + ".log",
                                      "--timing-allow-fail"};
  if (job.clock_mhz) command.insert(command.end(), {"--freq", std::to_string(*job.clock_mhz)});
  if (netlist == "bare")
    command.insert(command.end(), {"--pcf", "pins.pcf", "--asc", stem + ".asc"});
  const ProcessResult result = run_process({command, folder, {}, "nextpnr-ice40"});
  if (result.status != 0) throw placement_error(job, result.errors);
  return read_timing(read_file(folder / (stem + "_report.json")),
                     read_file(folder / (stem + "_routed.json")));
}

struct Placement {
  Timing timing;
  std::string stem;
};

Placement place(const Job& job, const fs::path& folder, const std::string& netlist) {
  const Stage stage("placing and routing with nextpnr");
  Placement best;
  for (int i = 0; i < job.placements; ++i) {
    Stage::set_progress(fmt::format("placement {} of {}", i + 1, job.placements));
    const std::string stem = fmt::format("{}_{}", netlist, job.seed + i);
    const Timing timing = place_once(job, folder, netlist, job.seed + i, stem);
    if (i == 0 || timing.mhz > best.timing.mhz) best = {timing, stem};
    if (!timing.mhz || (job.clock_mhz && reaches(timing, job.clock_mhz))) break;
  }
  return best;
}

// It prints "nextpnr-ice40 -- Next Generation Place and Route (Version 0.4)".
std::string nextpnr_version() {
  const ProcessResult result = run_process({{"nextpnr-ice40", "-V"}, {}, {}, "nextpnr-ice40"});
  const std::string text = result.output + result.errors;
  const std::size_t end = text.rfind(')');
  if (end == std::string::npos) return "nextpnr";
  const std::size_t begin = text.rfind(' ', end) + 1;
  return "nextpnr " + text.substr(begin, end - begin);
}

}  // namespace

bool Outcome::meets(std::optional<double> clock_mhz) const {
  return !timing || reaches(*timing, clock_mhz);
}

Outcome run_flow(const Job& job, const fs::path& folder) {
  Outcome outcome{map_to_cells(job, folder)};
  outcome.tools = outcome.area.tool;
  if (!job.target.can_place()) return outcome;
  outcome.tools += ", " + nextpnr_version();

  std::optional<Placement> on_pins;
  if (job.pins) {
    write_file(folder / "pins.pcf", *job.pins);
    on_pins = place(job, folder, "bare");
    outcome.timing = on_pins->timing;
  }
  if (is_framed(job)) {
    const Timing framed = place(job, folder, "framed").timing;
    if (!on_pins || !on_pins->timing.mhz || framed.mhz < on_pins->timing.mhz) {
      outcome.timing = framed;
    }
  }
  if (on_pins && outcome.meets(job.clock_mhz)) {
    run_tool({{"icepack", on_pins->stem + ".asc", "design.bin"}, folder, {}, "fpga-icestorm"});
    outcome.bitstream = read_file(folder / "design.bin");
  }
  return outcome;
}

}  // namespace stator::fpga
