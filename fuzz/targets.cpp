#include "targets.h"

#include <sys/mman.h>

#include <map>

#include "backend/circuit/text.h"
#include "backend/package/manifest.h"
#include "frontend/spec/print.h"
#include "frontend/spec/read.h"
#include "logic/aig/aig.h"
#include "logic/smtlib/task.h"
#include "run/fpga/pin_file.h"
#include "run/hil/framing.h"
#include "support/descriptor.h"
#include "support/files.h"
#include "support/text.h"
#include "verify/trace/csv_reader.h"

namespace stator::fuzz {

namespace {

// For the parsers that take a path.
class MemoryFile {
 public:
  explicit MemoryFile(const std::string& bytes) : descriptor_(memfd_create("input", MFD_CLOEXEC)) {
    ensure(write_fully(descriptor_.get(), bytes), "the input cannot be stored");
  }
  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_.get()); }

 private:
  Descriptor descriptor_;
};

// Every place can be shown, and every formula printed.
spec::Spec read_and_print(const std::string& bytes, spec::Format format) {
  spec::Spec spec = parse_spec(bytes, "input", format);
  for (const auto* requirements : {&spec.assumptions, &spec.guarantees, &spec.constraints}) {
    for (const spec::Requirement& each : *requirements) {
      ensure(each.formula->is_boolean, "a requirement is no formula");
      const Error shown(Status::bad_input, to_text(*each.formula, spec), each.place);
    }
  }
  return spec;
}

// What is printed of a guarantee can be read again.
void fuzz_ltlt(const std::string& bytes) {
  const spec::Spec spec = read_and_print(bytes, spec::Format::ltlt);
  if (spec.guarantees.empty()) return;
  const std::string printed = to_text(*spec.guarantees.back().formula, spec);
  constexpr std::size_t within_all_limits = 1'000;
  if (printed.size() > within_all_limits) return;
  try {
    spec::parse_spec(spec.source->text + "\nguarantee " + printed + ";");
  } catch (const Error& error) {
    ensure(error.message().find("limit") != std::string::npos, error.what());
  }
}

void fuzz_csv(const std::string& bytes) {
  static const spec::Spec spec = spec::parse_spec(
      "input temp : int[-40..215]; input on, req[2] : bool; input gain : fixed<8,4>;"
      "input flow : real; output mode : enum {OFF, RUN}; output count : nat;");
  const MemoryFile file(bytes);
  trace::CsvReader reader(file.path(), spec, trace::Columns::all);
  for (trace::CsvStep step; reader.next(step);) {
    ensure(step.row.size() == spec.variables.size(), "a row has the wrong length");
  }
}

void fuzz_smtlib(const std::string& bytes) {
  smtlib::read_task(std::make_shared<SourceFile>(SourceFile{"input", decode_text(bytes)}));
}

void fuzz_aiger(const std::string& bytes) {
  const game::Aig aig = game::parse_aiger(bytes);
  const game::Aig again = game::parse_aiger(to_aiger(aig));
  ensure(again.latches.size() == aig.latches.size(), "a circuit changes when it is read again");
}

void fuzz_pins(const std::string& bytes) {
  const MemoryFile file(bytes);
  fpga::read_pin_file(file.path(), {"top", {{"clk"}, {"led", true, 2}}});
}

// After any noise, the next frame arrives whole.
void fuzz_serial(const std::string& bytes) {
  hil::FrameDecoder decoder;
  std::optional<hil::Frame> last;
  const std::string body = "body" + bytes.substr(0, 64);
  for (const char byte : bytes + hil::encode_frame(body)) {
    if (std::optional<hil::Frame> frame = decoder.take(byte)) last = std::move(frame);
  }
  ensure(last && last->is_intact && last->body == body, "a frame is lost after noise");
}

}  // namespace

void run_target(const std::string& name, const std::string& bytes) {
  using Bytes = const std::string&;
  static const std::map<std::string, void (*)(Bytes)> targets = {
      {"ltlt", fuzz_ltlt},
      {"tlsf", [](Bytes text) { read_and_print(text, spec::Format::tlsf); }},
      {"yaml", [](Bytes text) { read_and_print(text, spec::Format::syntheos); }},
      {"csv", fuzz_csv},
      {"smtlib", fuzz_smtlib},
      {"aiger", fuzz_aiger},
      {"circuit", [](Bytes text) { circuit::parse_circuit(text, "input"); }},
      {"manifest", [](Bytes text) { package::parse_manifest(text, "input"); }},
      {"pins", fuzz_pins},
      {"serial", fuzz_serial}};
  set_verbosity(Verbosity::quiet);
  try {
    targets.at(name)(bytes);
  } catch (const Error& error) {
    if (error.status() != Status::bad_input && error.status() != Status::unknown) throw;
  }
}

}  // namespace stator::fuzz
