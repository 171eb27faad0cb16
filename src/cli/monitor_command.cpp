// stator monitor: checks a recorded trace against a specification.
#include <filesystem>

#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/session_options.h"
#include "frontend/spec/read.h"

namespace stator::cli {

namespace {

class MonitorCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC", spec_, "The specification, or a package that holds it");
    arguments.positional("TRACE.csv", trace_, "The inputs and outputs, a row for each step");
    add_recording_options(arguments, options_);
  }

  Status run(Invocation& call) override {
    if (spec_ == "-" && trace_ == "-") {
      throw Error(Status::bad_input,
                  "the specification and the trace cannot both be standard input");
    }
    check_recording(options_, "", {spec_, trace_}, call);
    std::error_code ignored;
    const spec::Spec spec = std::filesystem::is_directory(spec_, ignored)
                                ? open_package(spec_, call.overrides, {}).package.spec
                                : spec::read_spec(spec_, call.overrides);
    return finish_session(sim::check_recorded_trace(spec, trace_, options_), options_, call);
  }

  std::string spec_, trace_;
  sim::RecordingOptions options_;
};

const Registration<MonitorCommand> monitor_registration(
    {.name = "monitor",
     .summary = "Check a recorded trace of inputs and outputs",
     .example = "stator monitor heater.ltlt bench_run.csv --plot run.svg"});

}  // namespace

}  // namespace stator::cli
