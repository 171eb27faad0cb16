#include "backend/delivery/controller_section.h"

#include <fmt/core.h>

#include "backend/delivery/diagram.h"
#include "backend/delivery/markdown.h"
#include "backend/emit/names.h"
#include "support/text.h"

namespace stator::delivery {
namespace {

using Names = std::vector<std::string>;

// An input of the controller, by a name that may stand for its negation.
struct Label {
  std::string name;
  bool is_negated = false;
};

std::string condition_text(const std::vector<std::string>& products,
                           const std::vector<Label>& inputs) {
  Names terms;
  for (const std::string& product : products) {
    Names factors;
    for (std::size_t i = 0; i < product.size(); ++i) {
      if (product[i] == '-') continue;
      factors.push_back(((product[i] == '0') != inputs[i].is_negated ? "!" : "") + inputs[i].name);
    }
    terms.push_back(factors.empty() ? "always" : joined(factors, " & "));
  }
  return joined(terms, " | ");
}

// Mermaid draws one arrow between two states well, so their transitions share it, a line each.
std::string mermaid(const Diagram& diagram, const std::vector<Label>& inputs,
                    const Names& outputs) {
  std::map<std::pair<std::size_t, std::size_t>, Names> arrows;
  for (const Transition& transition : diagram.transitions) {
    Names raised;
    for (const std::size_t output : transition.raised) raised.push_back(outputs[output]);
    arrows[{transition.from, transition.to}].push_back(
        condition_text(transition.condition, inputs) +
        (raised.empty() ? "" : " / " + joined(raised, ", ")));
  }
  std::string text = "```mermaid\nflowchart LR\n  reset([reset]) --> S0\n";
  for (const auto& [ends, labels] : arrows) {
    text += fmt::format("  S{0}((S{0})) -- \"{1}\" --> S{2}\n", ends.first, joined(labels, "<br>"),
                        ends.second);
  }
  return text + "```\n";
}

std::string diagram_text(const Diagram& diagram, const circuit::Design& design) {
  emit::Namer namer;
  std::vector<Label> inputs;
  std::string legend;
  for (const std::size_t input : diagram.inputs) {
    const theory::Term formula = design.controller_inputs[input].formula;
    const auto opposite = design.names.find(theory::negation(formula));
    const bool is_negated = opposite != design.names.end() && !design.names.contains(formula);
    const std::string name =
        namer.fresh(is_negated ? opposite->second : design.controller.inputs[input]);
    inputs.push_back({name, is_negated});
    const std::string meaning = theory::to_text(is_negated ? opposite->first : formula);
    if (meaning != name) legend += fmt::format("- {} is {}\n", code_span(name), code_span(meaning));
  }
  Names outputs;
  for (const auto& output : design.controller.outputs) outputs.push_back(namer.fresh(output.name));
  return fmt::format(
      "\n{}\nAn arrow is a step, labelled with its condition{}. Conditions are taken as "
      "independent, so an arrow may show a combination that no input gives.\n{}{}",
      mermaid(diagram, inputs, outputs),
      diagram.shows_outputs ? " and, after `/`, the signals that the controller raises" : "",
      legend.empty() ? "" : "\nIn terms of the numbers on the ports:\n\n", legend);
}

}  // namespace

std::string controller_section(const package::Package& package, const circuit::Design& design) {
  const game::Aig& controller = design.controller;
  std::string text = fmt::format(
      "\n## Controller\n\nThe Boolean controller is {} (latches: {}, gates: {}).",
      code_span(package.manifest.aiger), controller.latches.size(), controller.gates.size());
  if (!design.registers.empty()) text += " The values that `prev` reads are kept outside it.";
  const std::optional<Diagram> diagram = make_diagram(controller);
  if (!diagram) return text + " It is too large for a diagram.\n";
  if (diagram->transitions.size() == 1 && diagram->transitions[0].raised.empty()) {
    return text + " It has one state.\n";
  }
  return text + '\n' + diagram_text(*diagram, design);
}

}  // namespace stator::delivery
