// stator prove: proves the Verilog of a package against its specification.
#include <fmt/core.h>

#include <algorithm>

#include "backend/circuit/pipeline.h"
#include "backend/emit/verilog.h"
#include "cli/command.h"
#include "cli/package_options.h"
#include "cli/session_options.h"
#include "cli/verdict.h"
#include "verify/prove/prove.h"
#include "verify/trace/csv_writer.h"

namespace stator::cli {
namespace {

class ProveCommand : public Command {
  static constexpr std::size_t most_shown_steps = 12;

  void declare(Arguments& arguments) override {
    arguments.positional("SPEC|DIR", subject_, "A package, or a specification to synthesize first");
    arguments.text("--out", "FILE", out_,
                   "Where a counterexample goes, as CSV (default: NAME_counterexample.csv)");
    add_build_flags(arguments, flags_);
  }

  Status run(Invocation& call) override {
    check_output_paths({out_}, {subject_});
    const OpenPackage opened = open_package(subject_, call.overrides, flags_);
    const package::Package& package = opened.package;
    if (out_.empty()) out_ = package.manifest.top + "_counterexample.csv";
    const prove::Report report =
        prove::prove(package.spec, package.manifest, verilog_sources(package), unedited(package));
    const prove::Result result = report.result();
    const bool is_proved = result == prove::Result::proved;
    call.print_verdict(is_proved ? "PROVED" : report.counterexample ? "FAILED" : "UNKNOWN");
    list_claims(call, report);
    if (report.counterexample) {
      show(call, package.spec, *report.counterexample);
      return Status::no;
    }
    if (!is_proved) {
      throw Error(Status::unknown, "every method gave up on the undecided claims", {},
                  "narrower types may help; 'stator sim' still tests the design");
    }
    if (!package.spec.objectives.empty() && report.claims.back().name != prove::optimal_claim) {
      note("the proof does not show that the outputs are the best that the objectives allow");
    }
    if (!package.spec.assumptions.empty()) comment_on(call, package.spec, true);
    return Status::yes;
  }

  // The Verilog of the package's stored circuit, unless that is what is on disk.
  static std::vector<SourceFile> unedited(const package::Package& package) {
    if (package.spec.objectives.empty()) return {};
    const package::Manifest& manifest = package.manifest;
    const circuit::Circuit circuit = pipeline(package.circuit, manifest.latency).circuit;
    std::vector<SourceFile> written;
    for (const emit::VerilogModule& module : write_verilog(circuit, manifest, package.spec)) {
      written.push_back({module.name + ".v", module.text});
    }
    const auto text = &SourceFile::text;
    if (std::ranges::equal(written, verilog_sources(package), {}, text, text)) written.clear();
    return written;
  }

  static void list_claims(Invocation& call, const prove::Report& report) {
    std::vector<Json> claims;
    for (const prove::Claim& claim : report.claims) {
      claims.push_back(Json()
                           .set("name", claim.name)
                           .set("result", to_text(claim.result))
                           .set("methods", claim.methods));
      if (verbosity() == Verbosity::quiet) continue;
      call.print(fmt::format("  {:9} {}\n", to_text(claim.result), claim.name));
    }
    call.result.set("claims", claims);
  }

  void show(Invocation& call, const spec::Spec& spec, const prove::Counterexample& found) const {
    std::string text = found.message + (found.values.empty() ? "" : ": " + found.values);
    if (found.place.file) {
      text.insert(0, fmt::format("{}:{}:{}: ", found.place.file->path, found.place.line(),
                                 found.place.column()));
    }
    call.print(text + "\n");
    Json result = Json().set("message", found.message).set("steps", found.rows.size());
    if (found.step) result.set("step", *found.step);
    if (found.loop_start) result.set("loop_start", *found.loop_start);
    if (!found.rows.empty()) {
      if (verbosity() != Verbosity::quiet) call.print(last_steps(spec, found));
      result.set("replays", found.shows_in_trace);
      if (write_trace(spec, found)) {
        result.set("trace", out_);
        if (verbosity() != Verbosity::quiet) call.print(advice(found));
      }
    }
    call.result.set("counterexample", result);
  }

  // The verdict stands even where the file cannot be written.
  bool write_trace(const spec::Spec& spec, const prove::Counterexample& found) const {
    const trace::Columns columns =
        found.outputs_repeat ? trace::Columns::all : trace::Columns::inputs;
    try {
      write_file(out_, trace::to_csv(spec, found.rows, columns, found.loop_start));
      return true;
    } catch (const Error& error) {
      warn("the counterexample is not saved: " + error.message(), {}, "name a file with --out");
      return false;
    }
  }

  static std::string last_steps(const spec::Spec& spec, const prove::Counterexample& found) {
    const trace::CsvWriter writer(spec, trace::Columns::all);
    const std::size_t end = std::min(found.rows.size(), found.step.value_or(found.rows.size()) + 1);
    std::string text = "  step  " + writer.header();
    for (std::size_t i = end - std::min(end, most_shown_steps); i < end; ++i) {
      text += fmt::format("{:6}  {}", i, writer.line(found.rows[i]));
    }
    return text;
  }

  std::string advice(const prove::Counterexample& found) const {
    if (!found.shows_in_trace) {
      return fmt::format("wrote {}: it leads to the fault, which a replay alone may not show\n",
                         out_);
    }
    return fmt::format("wrote {0}; replay it with: stator sim {1} --trace {0}\n", out_, subject_);
  }

  std::string subject_, out_;
  package::BuildFlags flags_;
};

const Registration<ProveCommand> prove_registration(
    {.name = "prove",
     .summary = "Prove that the Verilog on disk meets its specification, for all inputs",
     .prints_verdict = true,
     .example = "stator prove heater"});

}  // namespace
}  // namespace stator::cli
