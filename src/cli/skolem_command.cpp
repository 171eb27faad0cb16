#include "cli/command.h"
#include "logic/smtlib/decide.h"
#include "logic/smtlib/write.h"
#include "support/files.h"
#include "support/limits.h"
#include "support/text.h"

namespace stator::cli {
namespace {

class SkolemCommand : public Command {
  void declare(Arguments& arguments) override {
    arguments.positional("FILE", path_, "an SMT-LIB 2 file, or - for standard input");
  }

  Status run(Invocation& call) override {
    constexpr std::size_t largest_file = std::size_t{64} << 20;
    const smtlib::Task task = smtlib::read_task(std::make_shared<const SourceFile>(SourceFile{
        path_ == "-" ? "<stdin>" : path_, decode_text(read_input(path_, largest_file))}));
    const Stage stage("Skolem functions");
    const smtlib::Answer answer = smtlib::decide(task);

    const theory::Terms& defined = answer.is_valid ? task.existentials : task.universals;
    const theory::Terms parameters = answer.is_valid ? task.universals : theory::Terms();
    Json definitions = Json::object();
    std::string text;
    for (std::size_t i = 0; i < defined.size(); ++i) {
      const std::string definition =
          smtlib::definition_text(defined[i], parameters, answer.witnesses[i]);
      definitions.set(defined[i].name(), definition);
      text += definition + "\n";
    }
    call.print_verdict(answer.is_valid ? "valid" : "invalid");
    call.print(text);
    call.result.set(answer.is_valid ? "functions" : "counterexample", definitions);
    return answer.is_valid ? Status::yes : Status::no;
  }

  std::string path_;
};

const Registration<SkolemCommand> skolem_registration(
    {.name = "skolem",
     .summary = "Decide a forall-exists formula and print its Skolem functions",
     .reads_spec = false,
     .prints_verdict = true,
     .example = "stator skolem task.smt2"});

}  // namespace
}  // namespace stator::cli
