// stator sim: runs a controller, and checks each step against its specification.
#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/session_options.h"
#include "run/sim/engines.h"
#include "run/sim/literals.h"

namespace stator::cli {

namespace {

class SimCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC|DIR", subject_, "A specification, or the folder of a package");
    arguments.choice("--engine", {"verilator", "iverilog", "model", "smt"}, engine_,
                     "What runs the controller; model and smt need no compiler");
    add_session_options(arguments, options_);
    add_build_flags(arguments, flags_);
  }

  Status run(Invocation& call) override {
    prepare_session(options_, subject_, call);
    OpenPackage opened = open_package(subject_, call.overrides, flags_);
    const package::Package& package = opened.package;
    check_assumptions(package.spec);
    const trace::Layout layout = sim::layout_of(package.manifest);
    const std::unique_ptr<sim::Device> device = make_device(opened);
    const sim::Bench bench{package.spec, layout,  package.circuit,
                           *device,      engine_, sim::literals_of(verilog_sources(package))};
    return finish_session(sim::run_session(bench, options_), options_, call);
  }

  std::unique_ptr<sim::Device> make_device(OpenPackage& opened) const {
    if (engine_ == "verilator") return sim::make_verilator_device(opened.package);
    if (engine_ == "iverilog") return sim::make_icarus_device(opened.package);
    if (!opened.design) {
      note("--engine " + engine_ + " does not read the Verilog, so it shows no fault in it");
    }
    if (engine_ == "model") return sim::make_model_device(opened.package);
    return sim::make_solver_device(opened.package, opened.get_design(), unsigned(options_.seed));
  }

  std::string subject_, engine_ = "verilator";
  sim::SessionOptions options_;
  package::BuildFlags flags_;
};

const Registration<SimCommand> sim_registration(
    {.name = "sim",
     .summary = "Simulate a controller, and check each step against the specification",
     .example = "stator sim heater.ltlt --steps 100000 --vcd heater.vcd"});

}  // namespace

}  // namespace stator::cli
