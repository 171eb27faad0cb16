#include "synth/provider/naming.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <string_view>

#include "support/limits.h"

namespace stator::provider {

using game::Aig;
using theory::Term;

namespace {

constexpr std::size_t max_name_length = 32;

// "temp > 90" becomes "temp_gt_90".
std::string identifier_for(std::string_view text) {
  static const std::vector<std::pair<std::string_view, std::string_view>> words = {
      {"<->", "iff"}, {"->", "implies"}, {"<=", "le"}, {">=", "ge"},   {"==", "eq"},
      {"!=", "ne"},   {"&&", "and"},     {"||", "or"}, {"<", "lt"},    {">", "gt"},
      {"!", "not"},   {"+", "plus"},     {"%", "mod"}, {"-", "minus"}, {"*", "times"}};
  std::string name;
  const auto separate = [&] { name += name.empty() || name.back() == '_' ? "" : "_"; };
  while (!text.empty()) {
    const auto word = std::find_if(words.begin(), words.end(), [&](const auto& entry) {
      return text.starts_with(entry.first);
    });
    if (std::isalnum(static_cast<unsigned char>(text[0])) != 0) {
      name += text[0];
    } else {
      separate();
      if (word != words.end()) name += std::string(word->second) + "_";
    }
    text.remove_prefix(word == words.end() ? 1 : word->first.size());
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

class Names {
 public:
  explicit Names(const abstraction::Lowering& lowering) : lowering_(lowering) {
    for (const Term declared : lowering.variables()) {
      declared_.insert(declared.name());
      taken_.insert({declared.name(), identifier_for(declared.name())});
    }
  }

  std::string of_input(const circuit::Predicate& input) {
    const Term formula = input.formula;
    if (lowering_.index_of(formula) >= 0 && !lowering_.is_output(formula)) return formula.name();
    std::string& name = inputs_[formula];
    if (name.empty()) name = unique(suggest(input));
    return name;
  }

  std::string of_output(Term wire) {
    const std::string name = wire.name().substr(1);
    return declared_.contains(name) ? name : unique(identifier_for(name));
  }

 private:
  std::string suggest(const circuit::Predicate& input) const {
    const auto& defined = lowering_.names();
    if (const auto found = defined.find(input.formula); found != defined.end())
      return found->second;
    if (const auto found = defined.find(negation(input.formula)); found != defined.end()) {
      return "not_" + found->second;
    }
    std::string name = identifier_for(to_text(input.formula));
    if (name.size() <= max_name_length && std::isalpha(static_cast<unsigned char>(name[0])) != 0) {
      return name;
    }
    return input.comment.empty() ? "choice_is_possible"
                                 : input.comment.substr(0, input.comment.find(',')) + "_test";
  }

  std::string unique(const std::string& stem) {
    std::string name = stem;
    while (!taken_.insert(name).second) name = stem + "_" + std::to_string(++uses_[stem] + 1);
    return name;
  }

  const abstraction::Lowering& lowering_;
  std::set<std::string> declared_, taken_;
  std::map<std::string, int> uses_;
  std::map<Term, std::string> inputs_;
};

// Removes the inputs that nothing reads, except those for which `stays` holds.
template <typename Predicate>
void drop_unread_inputs(Aig& graph, const Predicate& stays) {
  std::vector<Aig::Literal*> uses;
  for (Aig::Latch& latch : graph.latches) uses.push_back(&latch.next);
  for (Aig::Output& output : graph.outputs) uses.push_back(&output.value);
  for (Aig::Gate& gate : graph.gates) uses.insert(uses.end(), {&gate.left, &gate.right});
  std::vector<bool> is_read(1 + graph.inputs.size() + graph.latches.size() + graph.gates.size());
  for (const Aig::Literal* use : uses) is_read[*use / 2] = true;

  std::vector<unsigned> renumbered(is_read.size());
  std::vector<std::string> inputs;
  for (unsigned node = 1, kept = 0; node < is_read.size(); ++node) {
    const bool is_input = node <= graph.inputs.size();
    if (is_input && !is_read[node] && !stays(graph.inputs[node - 1])) continue;
    if (is_input) inputs.push_back(graph.inputs[node - 1]);
    renumbered[node] = ++kept;
  }
  for (Aig::Literal* use : uses) *use = 2 * renumbered[*use / 2] + *use % 2;
  graph.inputs = inputs;
}

}  // namespace

Controller join_controllers(const std::vector<Controller>& parts,
                            const abstraction::Lowering& lowering) {
  const Stage stage("optimising the controller");
  Names names(lowering);
  std::map<std::string, circuit::Predicate> inputs;
  std::map<std::string, Term> outputs;
  std::vector<Aig> raw;
  std::vector<Aig> optimized;
  for (const Controller& part : parts) {
    Aig graph = part.graph;
    for (std::size_t i = 0; i < graph.inputs.size(); ++i) {
      graph.inputs[i] = names.of_input(part.inputs[i]);
      inputs.emplace(graph.inputs[i], part.inputs[i]);
    }
    for (std::size_t i = 0; i < graph.outputs.size(); ++i) {
      graph.outputs[i].name = names.of_output(part.outputs[i]);
      outputs[graph.outputs[i].name] = part.outputs[i];
    }
    (part.is_optimized || graph.gates.empty() ? optimized : raw).push_back(graph);
  }
  if (!raw.empty()) optimized.push_back(optimize(merge(raw)));

  Controller joined{.graph = optimized.size() == 1 ? optimized[0] : merge(optimized)};
  drop_unread_inputs(joined.graph, [&](const std::string& name) {
    return inputs.at(name).formula.op() == theory::Op::variable;
  });
  for (const std::string& name : joined.graph.inputs) joined.inputs.push_back(inputs.at(name));
  for (const Aig::Output& output : joined.graph.outputs) {
    joined.outputs.push_back(outputs.at(output.name));
  }
  return joined;
}

}  // namespace stator::provider
