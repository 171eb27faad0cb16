// Circuit minimisation by ABC (Brayton and Mishchenko, CAV 2010). ABC sees no user text, and no
// pass that depends on the clock. Latches are merged or dropped, but never moved.
#include <fmt/core.h>

#include "logic/aig/aig.h"
#include "support/diagnostic.h"
#include "support/files.h"
#include "support/process.h"

namespace stator::game {
namespace {

// Passes to run one after the other; the best result along the way is kept.
std::vector<std::string> abc_passes(const Aig& aig) {
  constexpr std::size_t small = 1500;
  constexpr std::size_t large = 20000;
  const std::string sequential = aig.latches.empty() ? "" : "scorr; ";
  const std::string resubstitute = "resub -K 8 -N 2 -l; rewrite -z -l; resub -K 10 -N 2 -z -l";
  if (aig.gates.size() > large) return {"balance -l; rewrite -l"};
  if (aig.gates.size() > small) return {"dc2", "dc2"};
  return {sequential + "dc2; " + resubstitute,
          "dch; if -a -K 4; mfs; strash; dc2; " + resubstitute};
}

Aig with_plain_names(Aig aig) {
  for (std::size_t i = 0; i < aig.inputs.size(); ++i) aig.inputs[i] = fmt::format("i{}", i);
  for (std::size_t i = 0; i < aig.latches.size(); ++i) aig.latches[i].name = fmt::format("l{}", i);
  for (std::size_t i = 0; i < aig.outputs.size(); ++i) aig.outputs[i].name = fmt::format("o{}", i);
  return aig;
}

Aig with_names_of(const Aig& original, Aig aig) {
  ensure(
      aig.inputs.size() == original.inputs.size() && aig.outputs.size() == original.outputs.size(),
      "ABC changed the ports of a circuit");
  aig.inputs = original.inputs;
  for (std::size_t i = 0; i < aig.outputs.size(); ++i) {
    aig.outputs[i].name = original.outputs[i].name;
  }
  for (Aig::Latch& latch : aig.latches) {
    const bool kept = latch.name.starts_with('l') &&
                      latch.name.find_first_not_of("0123456789", 1) == std::string::npos;
    latch.name = kept ? original.latches.at(std::stoul(latch.name.substr(1))).name : "";
  }
  return aig;
}

bool reads_no_more(const Aig& aig, const std::vector<std::vector<bool>>& allowed) {
  const std::vector<std::vector<bool>> read = inputs_read(aig);
  for (std::size_t output = 0; output < read.size(); ++output) {
    for (std::size_t input = 0; input < read[output].size(); ++input) {
      if (read[output][input] && !allowed[output][input]) return false;
    }
  }
  return true;
}

}  // namespace

Aig optimize(const Aig& aig) {
  const Aig swept = sweep(aig);
  if (swept.gates.size() <= 1) return swept;

  const ScratchFolder folder;
  write_file(folder.path() / "in.aig", to_binary_aiger(with_plain_names(swept)));
  const std::vector<std::string> passes = abc_passes(swept);
  std::string script = "read_aiger in.aig";
  for (std::size_t i = 0; i < passes.size(); ++i) {
    script += fmt::format("; {}; write_aiger -s out{}.aig", passes[i], i);
  }
  run_tool({{"yosys-abc", "-s", "-q", script}, folder.path(), "", "yosys"});

  const std::vector<std::vector<bool>> allowed = inputs_read(swept);
  const auto cost = [](const Aig& graph) {
    return std::pair(graph.gates.size(), graph.latches.size());
  };
  Aig best = swept;
  for (std::size_t i = 0; i < passes.size(); ++i) {
    const std::string text = read_file(folder.path() / fmt::format("out{}.aig", i));
    Aig candidate = sweep(with_names_of(swept, parse_aiger(text)));
    if (cost(candidate) < cost(best) && reads_no_more(candidate, allowed)) {
      best = std::move(candidate);
    }
  }
  return best;
}

}  // namespace stator::game
