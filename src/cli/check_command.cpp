#include "backend/package/manifest.h"
#include "cli/command.h"
#include "cli/verdict.h"
#include "frontend/spec/read.h"
#include "synth/driver/synthesize.h"

namespace stator::cli {
namespace {

class CheckCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC", path_, "a .ltlt, .tlsf or .yaml file, or - for standard input");
    arguments.choice("--solver", {"built-in", "ltlsynt", "strix"}, solver_, "the Boolean engine");
  }

  Status run(Invocation& call) override {
    const spec::Spec spec = spec::read_spec(path_, call.overrides);
    const bool realizable =
        synthesis::is_realizable(spec, {.engine = package::engine_named(solver_).value()});
    const Status status = announce(call, realizable);
    comment_on(call, spec, realizable);
    return status;
  }

  std::string path_;
  std::string solver_ = "built-in";
};

const Registration<CheckCommand> check_registration(
    {.name = "check",
     .summary = "Decide whether a specification is realizable",
     .prints_verdict = true,
     .example = "stator check heater.ltlt -D LIMIT=85"});

}  // namespace
}  // namespace stator::cli
