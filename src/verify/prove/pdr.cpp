#include "verify/prove/pdr.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "support/files.h"
#include "support/process.h"
#include "verify/prove/blaster.h"

namespace stator::prove {
namespace {

// Binary AIGER. Its latches start low, so one that starts high is stored inverted.
class AigerWriter {
 public:
  AigerWriter(const Gates& gates, const std::vector<Blaster::Latch>& latches)
      : nodes_(gates.nodes()), latches_(latches), renamed_(nodes_.size()) {
    std::unordered_set<unsigned> stored;
    for (const Blaster::Latch& latch : latches) stored.insert(latch.value / 2);
    for (unsigned node = 1; node < nodes_.size(); ++node) {
      if (nodes_[node].is_leaf() && !stored.contains(node)) renamed_[node] = 2 * ++input_count_;
    }
    unsigned count = input_count_;
    for (const Blaster::Latch& latch : latches) {
      renamed_[latch.value / 2] = 2 * ++count + (latch.initial ? 1 : 0);
    }
    for (unsigned node = 1; node < nodes_.size(); ++node) {
      if (!nodes_[node].is_leaf()) renamed_[node] = 2 * ++count;
    }
  }

  std::string write(Literal output) const {
    const std::size_t count = nodes_.size() - 1;
    std::string text = fmt::format("aig {} {} {} 1 {}\n", count, input_count_, latches_.size(),
                                   count - input_count_ - latches_.size());
    for (const Blaster::Latch& latch : latches_) {
      text += fmt::format("{}\n", renamed(latch.initial ? inverted(latch.next) : latch.next));
    }
    text += fmt::format("{}\n", renamed(output));
    for (unsigned node = 1; node < nodes_.size(); ++node) {
      if (nodes_[node].is_leaf()) continue;
      const auto [lesser, greater] =
          std::minmax({renamed(nodes_[node].left), renamed(nodes_[node].right)});
      append_number(text, renamed_[node] - greater);
      append_number(text, greater - lesser);
    }
    return text;
  }

  // Given a line with a digit for each input.
  bool holds(Literal input, const std::string& line) const {
    return input != low && line.at(renamed(input) / 2 - 1) == '1';
  }

 private:
  Literal renamed(Literal literal) const { return renamed_[literal / 2] ^ (literal % 2); }

  static void append_number(std::string& text, unsigned number) {
    for (; number >= 0x80; number >>= 7U) text += static_cast<char>(number | 0x80U);
    text += static_cast<char>(number);
  }

  const std::vector<Gates::Node>& nodes_;
  const std::vector<Blaster::Latch>& latches_;
  std::vector<Literal> renamed_;
  unsigned input_count_ = 0;
};

// Takes a step, from reset if there is no run. One that is outside the constraint ends the run.
bool keeps_constraint(const System& system, std::optional<Run>& run,
                      const theory::Assignment& step) {
  if (!run) run.emplace(system.registers);
  const auto is_in_range = [](const auto& entry) {
    return entry.first.range().lo <= entry.second && entry.second <= entry.first.range().hi;
  };
  if (std::ranges::all_of(step, is_in_range) && run->step(step, {system.constraint})[0] != 0)
    return true;
  run.reset();
  return false;
}

}  // namespace

std::optional<Finding> by_pdr(const System& system) {
  const LoopCloser closer(system);
  const System& finite = closer.system();
  Blaster circuit(finite, variables_of(finite));
  Gates& gates = circuit.gates();
  std::vector<Blaster::Latch> latches = circuit.latches();
  gates.leaf();  // so that a step is never an empty line
  // A step outside the constraint resets the circuit, so that no state needs an excuse.
  for (Blaster::Latch& latch : latches) {
    latch.next = gates.choose(circuit.constraint(), latch.next, latch.initial ? high : low);
  }
  const Literal is_hit = gates.both(circuit.constraint(), circuit.formula(finite.target));

  const AigerWriter writer(gates, latches);
  const ScratchFolder folder;
  write_file(folder.path() / "system.aig", writer.write(is_hit));
  const std::string script =
      "read_aiger system.aig; dc2; scorr -F 2; dc2; pdr; write_cex -a run.txt";
  const ProcessResult result =
      run_process({{"yosys-abc", "-s", "-c", script}, folder.path(), "", "yosys"});
  if (result.output.find("Property proved") != std::string::npos) return Finding{{}, "pdr"};
  if (result.output.find("was asserted in frame") == std::string::npos) return std::nullopt;

  std::istringstream lines(read_file(folder.path() / "run.txt"));
  Trace trace;
  std::optional<Run> run;
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line) && !line.starts_with('#');) {
    theory::Assignment step;
    for (const Term input : finite.inputs) {
      step[input] = circuit.value(input, [&](Literal bit) { return writer.holds(bit, line); });
    }
    trace.steps.push_back(step);
    if (!keeps_constraint(finite, run, step)) trace.steps.clear();
  }
  return Finding{closer.original(confirmed(finite, trace)), "pdr"};
}

}  // namespace stator::prove
