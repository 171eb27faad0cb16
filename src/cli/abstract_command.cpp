#include "cli/command.h"
#include "frontend/spec/read.h"
#include "synth/driver/synthesize.h"

namespace stator::cli {
namespace {

class AbstractCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("SPEC", path_, "a .ltlt, .tlsf or .yaml file, or - for standard input");
  }

  Status run(Invocation& call) override {
    const std::string text = synthesis::abstract(spec::read_spec(path_, call.overrides));
    call.print(text);
    call.result.set("tlsf", text);
    return Status::yes;
  }

  std::string path_;
};

const Registration<AbstractCommand> abstract_registration(
    {.name = "abstract",
     .summary = "Print an equi-realizable Boolean specification as TLSF",
     .example = "stator abstract heater.ltlt > heater.tlsf"});

}  // namespace
}  // namespace stator::cli
