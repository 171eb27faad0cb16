#include <fmt/core.h>

#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/verdict.h"
#include "frontend/spec/read.h"
#include "support/limits.h"
#include "synth/driver/synthesize.h"

namespace stator::cli {
namespace {

class SynthCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC", path_, "a .ltlt, .tlsf or .yaml file, or - for standard input");
    arguments.text("-o,--output", "DIR", folder_, "the package's folder").is_required = true;
    add_build_flags(arguments, flags_);
  }

  Status run(Invocation& call) override {
    const spec::Spec spec = spec::read_spec(path_, call.overrides);
    const std::optional<circuit::Design> design = synthesis::synthesize(spec, flags_.synthesis);
    if (design) deliver(call, spec, *design);
    const Status status = announce(call, design.has_value());
    if (design && verbosity() != Verbosity::quiet) call.print(summary_);
    comment_on(call, spec, design.has_value());
    return status;
  }

  void deliver(Invocation& call, const spec::Spec& spec, const circuit::Design& design) {
    const Stage stage("writing the package");
    package::Package package = build_delivery(spec, design, flags_);
    write(package, folder_);
    const package::Manifest& manifest = package.manifest;
    const game::Aig& controller = design.controller;
    const std::size_t latches = controller.latches.size();
    const std::size_t gates = controller.gates.size();
    summary_ = fmt::format("wrote {}: module {}, latency {}; controller: {} latch{}, {} gate{}\n",
                           folder_, manifest.top, manifest.latency, latches,
                           latches == 1 ? "" : "es", gates, gates == 1 ? "" : "s");
    call.result.set("package", folder_)
        .set("top", manifest.top)
        .set("latency", manifest.latency)
        .set("sources", manifest.sources)
        .set("latches", latches)
        .set("gates", gates);
  }

  std::string path_, folder_, summary_;
  package::BuildFlags flags_;
};

const Registration<SynthCommand> synth_registration(
    {.name = "synth",
     .summary = "Synthesize a controller, and write its Verilog as a package",
     .prints_verdict = true,
     .example = "stator synth heater.ltlt -o heater"});

}  // namespace
}  // namespace stator::cli
