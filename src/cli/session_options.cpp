#include "cli/session_options.h"

#include <fmt/core.h>

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <limits>
#include <set>

#include "run/sim/plant.h"
#include "support/files.h"
#include "support/limits.h"
#include "synth/explain/warnings.h"

namespace stator::cli {

namespace {

std::filesystem::path identity_of(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
}

// The manifest lists every file of its package, in quotes.
bool is_in_package(const std::filesystem::path& file, const std::filesystem::path& folder) {
  const std::filesystem::path manifest = folder / "manifest.json";
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(manifest, ignored)) return false;
  const std::string quoted = '"' + file.lexically_relative(folder).string() + '"';
  return file == manifest || (std::filesystem::exists(file, ignored) &&
                              read_file(manifest).find(quoted) != std::string::npos);
}

// Some results are written only after a long run, which is too late to find this out.
void check_writable(const std::string& path) {
  std::error_code ignored;
  std::filesystem::path place = std::filesystem::absolute(path, ignored);
  const auto refuse = [&](int cause) {
    throw Error(Status::bad_input, fmt::format("cannot write {}: {}", path, std::strerror(cause)));
  };
  if (!place.has_filename() || std::filesystem::is_directory(place, ignored)) refuse(EISDIR);
  if (!std::filesystem::exists(place, ignored)) {
    while (place.has_relative_path() && !std::filesystem::exists(place, ignored))
      place = place.parent_path();
    if (!std::filesystem::is_directory(place, ignored)) refuse(ENOTDIR);
  }
  if (access(place.c_str(), W_OK) != 0) refuse(errno);
}

bool streams_trace(const sim::RecordingOptions& options) {
  return options.print_trace || options.out == "-" || options.vcd == "-" || options.plot == "-" ||
         options.junit == "-";
}

}  // namespace

void add_recording_options(Arguments& arguments, sim::RecordingOptions& options) {
  arguments.text("--vcd", "FILE", options.vcd, "Save a waveform, with each requirement's status");
  arguments.text("--plot", "FILE.svg", options.plot, "Plot the signals, with violations marked");
  arguments.text("--signals", "LIST", options.signals,
                 "What to plot: commas part the lanes, and + joins, as in temp,wanted+power");
  arguments.text("--junit", "FILE", options.junit,
                 "Save a JUnit report, a test for each requirement");
}

void add_session_options(Arguments& arguments, sim::SessionOptions& options) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  arguments.text("--trace", "IN.csv", options.trace,
                 "Take the inputs from a file, and print it with the outputs");
  arguments.text("--plant", "COMMAND", options.plant,
                 "Take the inputs from a program that reads the outputs, a line for each step");
  arguments.integer("--steps", "N", options.steps,
                    "The length of the run (default: 10000, or the whole of a file)", 1, most);
  arguments.integer("--seed", "S", options.seed, "Seeds the generated stimulus", 0, most);
  arguments.custom(
      "--no-probes", "", [&options](const std::string&) { options.probes = false; },
      "Make only the one run, and no short ones from reset");
  arguments.text("--out", "FILE", options.out, "Save the trace as CSV");
  arguments.text("--failure", "FILE", options.failure,
                 "Save a failing trace here, shrunk (default: --out, or NAME_failure.csv)");
  add_recording_options(arguments, options);
}

void check_output_paths(const std::vector<std::string>& outputs,
                        const std::vector<std::string>& inputs) {
  std::set<std::filesystem::path> read, written;
  for (const std::string& path : inputs) {
    if (!path.empty() && path != "-") read.insert(identity_of(path));
  }
  for (const std::string& path : outputs) {
    if (path.empty() || path == "/dev/null" || path == "-") continue;
    check_writable(path);
    const std::filesystem::path file = identity_of(path);
    const auto holds_file = [&](const std::filesystem::path& input) {
      return input == file || is_in_package(file, input);
    };
    if (std::ranges::any_of(read, holds_file)) {
      throw Error(Status::bad_input,
                  fmt::format("{} is read by this command, so it is not written", path), {},
                  "choose another name for the result");
    }
    if (!written.insert(file).second) {
      throw Error(Status::bad_input, fmt::format("two results are to be written to {}", path));
    }
  }
}

void check_recording(const sim::RecordingOptions& options, const std::string& failure,
                     const std::vector<std::string>& inputs, const Invocation& call) {
  const std::vector<std::string> outputs = {options.out, options.vcd, options.plot, options.junit,
                                            failure};
  check_output_paths(outputs, inputs);
  const bool prints_more = call.json || (options.print_trace && options.out != "-");
  if (std::ranges::count(outputs, "-") + (prints_more ? 1 : 0) > 1) {
    throw Error(Status::bad_input, "two results are to be written to standard output", {},
                "--json prints one there, and so does --trace; give the others the name of a file");
  }
  if (!options.signals.empty() && options.plot.empty()) {
    throw Error(Status::bad_input, "--signals needs --plot FILE.svg");
  }
  if (failure == "-") throw Error(Status::bad_input, "--failure takes the name of a file");
}

void prepare_session(sim::SessionOptions& options, const std::string& subject,
                     const Invocation& call) {
  if (!options.trace.empty() && !options.plant.empty()) {
    throw Error(Status::bad_input, "--trace and --plant both give the inputs", {},
                "use one of them");
  }
  if (options.trace == "-" && subject == "-") {
    throw Error(Status::bad_input, "the specification and the trace cannot both be standard input");
  }
  if (!options.trace.empty()) (call.json ? options.keep_trace : options.print_trace) = true;
  std::vector<std::string> inputs = sim::split_command(options.plant);
  inputs.insert(inputs.end(), {subject, options.trace});
  check_recording(options, options.failure, inputs, call);
  if (streams_trace(options)) hide_progress();
}

void check_assumptions(const spec::Spec& spec) {
  constexpr double seconds = 1;
  explain::Inquiry inquiry(seconds);
  explain::warn_of_impossible_assumptions(spec, inquiry);
}

Status finish_session(const sim::Report& report, const sim::RecordingOptions& options,
                      Invocation& call) {
  call.result.merge(sim::to_json(report));
  const std::string text = sim::summary(report);
  if (!streams_trace(options)) call.print(text);
  sim::print_diagnostics(report);
  if (streams_trace(options) && verbosity() != Verbosity::quiet) std::fputs(text.c_str(), stderr);
  return report.status();
}

}  // namespace stator::cli
