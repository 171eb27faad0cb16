// The graph is run on all valuations of its inputs at once, as truth tables.
#include "backend/delivery/diagram.h"

#include <algorithm>
#include <bitset>
#include <map>
#include <utility>

namespace stator::delivery {
namespace {

using game::Aig;

constexpr std::size_t most_inputs = 8, most_states = 12, most_transitions = 32, most_products = 6;
constexpr std::size_t most_diagram_gates = 2000;

using Table = std::bitset<1 << most_inputs>;

Table input_table(std::size_t position) {
  Table table;
  for (std::size_t row = 0; row < table.size(); ++row) table[row] = (row >> position & 1) != 0;
  return table;
}

std::vector<std::size_t> inputs_read(const Aig& aig, bool with_outputs) {
  const std::size_t first_gate = 1 + aig.inputs.size() + aig.latches.size();
  std::vector<bool> is_read(first_gate + aig.gates.size());
  for (const Aig::Latch& latch : aig.latches) is_read[latch.next / 2] = true;
  for (const Aig::Output& output : aig.outputs) {
    if (with_outputs) is_read[output.value / 2] = true;
  }
  for (std::size_t i = aig.gates.size(); i-- > 0;) {
    if (!is_read[first_gate + i]) continue;
    is_read[aig.gates[i].left / 2] = true;
    is_read[aig.gates[i].right / 2] = true;
  }
  std::vector<std::size_t> inputs;
  for (std::size_t i = 0; i < aig.inputs.size(); ++i) {
    if (is_read[1 + i]) inputs.push_back(i);
  }
  return inputs;
}

class Explorer {
 public:
  Explorer(const Aig& aig, bool with_outputs)
      : aig_(aig),
        diagram_{.inputs = inputs_read(aig, with_outputs), .shows_outputs = with_outputs},
        states_{std::vector<bool>(aig.latches.size())} {
    for (std::size_t i = 0; i < most_inputs; ++i) variables_.push_back(input_table(i));
  }

  std::optional<Diagram> explore() {
    if (diagram_.inputs.size() > most_inputs) return std::nullopt;
    for (std::size_t from = 0; from < states_.size(); ++from) {
      for (const auto& [effect, rows] : effects_in(states_[from])) {
        const auto found = std::find(states_.begin(), states_.end(), effect.first);
        const std::size_t to = found - states_.begin();
        if (found == states_.end()) states_.push_back(effect.first);
        diagram_.transitions.push_back({from, to, cover(rows), effect.second});
        if (states_.size() > most_states || diagram_.transitions.size() > most_transitions ||
            diagram_.transitions.back().condition.size() > most_products) {
          return std::nullopt;
        }
      }
    }
    diagram_.states = states_.size();
    return diagram_;
  }

 private:
  using Effect = std::pair<std::vector<bool>, std::vector<std::size_t>>;  // next state, outputs

  std::map<Effect, Table> effects_in(const std::vector<bool>& state) const {
    std::vector<Table> nodes(1 + aig_.inputs.size());
    for (std::size_t i = 0; i < diagram_.inputs.size(); ++i) {
      nodes[1 + diagram_.inputs[i]] = variables_[i];
    }
    for (const bool latch : state) nodes.push_back(latch ? ~Table() : Table());
    const auto table = [&](Aig::Literal literal) {
      return literal % 2 == 0 ? nodes[literal / 2] : ~nodes[literal / 2];
    };
    for (const Aig::Gate& gate : aig_.gates) nodes.push_back(table(gate.left) & table(gate.right));

    std::map<Effect, Table> effects;
    for (std::size_t row = 0; row < Table().size(); ++row) {
      Effect effect;
      for (const Aig::Latch& latch : aig_.latches) effect.first.push_back(table(latch.next)[row]);
      for (std::size_t i = 0; diagram_.shows_outputs && i < aig_.outputs.size(); ++i) {
        if (table(aig_.outputs[i].value)[row]) effect.second.push_back(i);
      }
      effects[effect].set(row);
    }
    return effects;
  }

  Table rows_of(const std::string& product) const {
    Table rows = ~Table();
    for (std::size_t i = 0; i < product.size(); ++i) {
      if (product[i] != '-') rows &= product[i] == '1' ? variables_[i] : ~variables_[i];
    }
    return rows;
  }

  // Each row that is still uncovered grows to a prime product.
  std::vector<std::string> cover(const Table& rows) const {
    std::vector<std::string> products;
    Table covered;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (!rows[row] || covered[row]) continue;
      std::string product;
      for (std::size_t i = 0; i < diagram_.inputs.size(); ++i) product += "01"[row >> i & 1];
      for (char& literal : product) {
        const char kept = std::exchange(literal, '-');
        if ((rows_of(product) & ~rows).any()) literal = kept;
      }
      covered |= rows_of(product);
      products.push_back(product);
    }
    return products;
  }

  const Aig& aig_;
  Diagram diagram_;
  std::vector<std::vector<bool>> states_;
  std::vector<Table> variables_;
};

}  // namespace

std::optional<Diagram> make_diagram(const Aig& controller) {
  const std::size_t size =
      controller.gates.size() + controller.latches.size() + controller.outputs.size();
  if (size > most_diagram_gates) return std::nullopt;
  if (std::optional<Diagram> full = Explorer(controller, true).explore()) return full;
  return Explorer(controller, false).explore();
}

}  // namespace stator::delivery
