#include "synth/provider/latch_names.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace stator::provider {

using game::Aig;

namespace {

// Of latches times gates. Nobody reads a larger controller.
constexpr std::size_t max_naming_work = 2'000'000;

std::vector<std::size_t> inputs_behind(Aig::Literal literal, const Aig& graph) {
  std::vector<std::size_t> inputs;
  std::set<std::size_t> seen = {0};
  for (std::vector<Aig::Literal> open = {literal}; !open.empty();) {
    const std::size_t node = open.back() / 2;
    open.pop_back();
    if (!seen.insert(node).second) continue;
    if (2 * node < graph.latch_literal(0)) {
      inputs.push_back(node - 1);
    } else if (2 * node < graph.gate_literal(0)) {
      open.push_back(graph.latches[node - graph.latch_literal(0) / 2].next);
    } else {
      const Aig::Gate& gate = graph.gates[node - graph.gate_literal(0) / 2];
      open.insert(open.end(), {gate.left, gate.right});
    }
  }
  return inputs;
}

bool needs_state(const spec::Expr& formula) {
  if (formula.op == spec::Op::always) return formula.args[0]->is_temporal;
  return formula.op != spec::Op::and_ ||
         std::any_of(formula.args.begin(), formula.args.end(),
                     [](const spec::ExprPtr& part) { return needs_state(*part); });
}

std::string common_label(const std::vector<std::size_t>& inputs, const Controller& controller,
                         const spec::Spec& spec) {
  std::vector<const spec::Requirement*> readers;
  for (const auto* requirements : {&spec.guarantees, &spec.assumptions}) {
    for (const spec::Requirement& requirement : *requirements) {
      const auto is_read = [&](std::size_t input) {
        return abstraction::has_label(controller.inputs[input].comment, requirement.label);
      };
      if (needs_state(*requirement.formula) && std::all_of(inputs.begin(), inputs.end(), is_read)) {
        readers.push_back(&requirement);
      }
    }
  }
  return readers.size() == 1 && readers[0]->is_labelled ? readers[0]->label : "";
}

}  // namespace

void name_latches(Controller& controller, const spec::Spec& spec) {
  Aig& graph = controller.graph;
  if (graph.latches.size() * graph.gates.size() > max_naming_work) return;
  std::map<std::string, int> counts;
  for (Aig::Latch& latch : graph.latches) {
    if (latch.next >= Aig::input_literal(0) && latch.next < graph.latch_literal(0)) {
      latch.name = (latch.next % 2 == 0 ? "was_" : "was_not_") + graph.inputs[latch.next / 2 - 1];
      continue;
    }
    const std::vector<std::size_t> inputs = inputs_behind(latch.next, graph);
    const std::string label = inputs.empty() ? "" : common_label(inputs, controller, spec);
    if (!label.empty()) latch.name = fmt::format("{}_state_{}", label, counts[label]++);
  }
}

}  // namespace stator::provider
