#include "backend/emit/members.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/emit/interface.h"

namespace stator::emit {

using circuit::NodeId;
using circuit::Op;

// An enumeration spreads from its port back through muxes, and both ways through registers.
Members::Members(const circuit::Circuit& circuit, const spec::Spec& spec, Namer& namer)
    : nodes_(circuit.nodes), namer_(namer), carried_(nodes_.size()) {
  for (std::size_t i = 0; i < spec.variables.size() && i < circuit.ports.size(); ++i) {
    const std::vector<std::string>& members = spec.variables[i].type.members;
    if (!members.empty()) carried_[circuit.ports[i].node] = &members;
  }
  const auto spread = [&](NodeId from, NodeId to) {
    if (carried_[to] == nullptr && nodes_[to].width == nodes_[from].width) {
      carried_[to] = carried_[from];
    }
  };
  std::vector<NodeId> next(nodes_.size(), circuit::no_node);
  for (const circuit::Register& reg : circuit.registers) next[reg.value] = reg.next;
  for (auto id = static_cast<NodeId>(nodes_.size()); id-- > 0;) {
    const circuit::Node& node = nodes_[id];
    if (node.op == Op::state) spread(id, next[id]);
    if (node.op == Op::mux) spread(id, node.args[1]);
    if (node.op == Op::mux || node.op == Op::resize) spread(id, node.args.back());
  }
  for (const circuit::Port& port : circuit.ports) {
    if (port.role != spec::Role::hint || carried_[port.node] == nullptr) continue;
    const std::string confined = port.name + "_in_range";
    const auto found = std::find_if(nodes_.begin(), nodes_.end(), [&](const circuit::Node& node) {
      return node.name == confined;
    });
    if (found != nodes_.end()) spread(port.node, static_cast<NodeId>(found - nodes_.begin()));
  }
  for (const circuit::Register& reg : circuit.registers) spread(reg.next, reg.value);
}

std::optional<std::string> Members::name(NodeId word, const Integer& value, circuit::Part reader) {
  const std::vector<std::string>* members = carried_[word];
  if (members == nullptr || nodes_[word].is_signed || value < 0 || value >= members->size()) {
    return std::nullopt;
  }
  const Member member{nodes_[word].width, value.get_ui(), (*members)[value.get_ui()]};
  std::string& name = names_[member];
  if (name.empty()) name = namer_.fresh(std::get<std::string>(member));
  return used_[static_cast<int>(reader)][member] = name;
}

std::string Members::declarations(circuit::Part reader) const {
  std::string text;
  for (const auto& [member, name] : used_[static_cast<int>(reader)]) {
    const int width = std::get<int>(member);
    text += fmt::format("  localparam {}{} = {};\n", verilog_type(width, false), name,
                        verilog_literal(std::get<std::size_t>(member), width, false));
  }
  return text;
}

}  // namespace stator::emit
