#include "backend/circuit/trim.h"

#include <algorithm>

namespace stator::circuit {
namespace {

constexpr const char* low_bits = "low bits of ";

// The nodes that an output reads, now or through registers.
std::vector<bool> live_nodes(const Circuit& circuit) {
  std::vector<const Register*> register_of(circuit.nodes.size());
  for (const Register& reg : circuit.registers) register_of[reg.value] = &reg;
  std::vector<bool> live(circuit.nodes.size());
  std::vector<NodeId> pending = outputs_of(circuit);
  for (const Port& port : circuit.ports) pending.push_back(port.node);
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (id == no_node || live[id]) continue;
    live[id] = true;
    const std::vector<NodeId>& args = circuit.nodes[id].args;
    pending.insert(pending.end(), args.begin(), args.end());
    if (const Register* reg = register_of[id]) {
      pending.insert(pending.end(), {reg->next, reg->enable});
    }
  }
  return live;
}

void remove_dead(Circuit& circuit) {
  const std::vector<bool> live = live_nodes(circuit);
  std::erase_if(circuit.registers, [&](const Register& reg) { return !live[reg.value]; });
  std::vector<NodeId> new_ids(circuit.nodes.size(), no_node);
  std::vector<Node> kept;
  for (std::size_t id = 0; id < live.size(); ++id) {
    if (!live[id]) continue;
    new_ids[id] = static_cast<NodeId>(kept.size());
    kept.push_back(std::move(circuit.nodes[id]));
    for (NodeId& arg : kept.back().args) arg = new_ids[arg];
  }
  circuit.nodes = std::move(kept);
  renumber_roots(circuit, new_ids);
}

// How many low bits of its argument at `position` a node reads.
int bits_read(const Node& node, std::size_t position, const Node& arg) {
  switch (node.op) {
    case Op::less:
    case Op::equal: return arg.width;
    case Op::shift_left: return node.width - node.amount;
    case Op::shift_right: return node.width + node.amount;
    case Op::concat: return position == 0 ? node.width - node.amount : node.amount;
    default: return node.width;
  }
}

void narrow(Node& node, int width, bool has_signed_reader) {
  if (width < node.width) {
    // No reader sees the sign any more. It stays where little is cut, as it would by hand.
    const bool is_slice = width == 1 || width + 2 < node.width;
    if (is_slice || !has_signed_reader) node.is_signed = false;
    const Interval all = interval_of(width, node.is_signed);
    if (!all.contains({node.lo, node.hi})) {
      node.lo = all.lo;
      node.hi = all.hi;
      if (is_slice && !node.comment.empty() && !node.comment.ends_with('.') &&
          !node.comment.starts_with(low_bits))
        node.comment.insert(0, low_bits);
    }
    node.width = width;
  }
  if (node.amount < node.width) return;
  if (node.op == Op::shift_left) node = {.width = node.width, .is_signed = node.is_signed};
  if (node.op == Op::concat) {
    node.op = Op::resize;
    node.args.erase(node.args.begin());
    node.amount = 0;
  }
}

void narrow_to_demand(Circuit& circuit) {
  std::vector<Node>& nodes = circuit.nodes;
  std::vector<int> demand(nodes.size());
  std::vector<bool> has_signed_reader(nodes.size());
  for (const NodeId id : outputs_of(circuit)) demand[id] = nodes[id].width;
  // A register that comes after its next value, as in a pipeline, narrows like an operation.
  std::vector<NodeId> delayed(nodes.size(), no_node);
  for (const Register& reg : circuit.registers) {
    if (nodes[reg.value].is_signed) has_signed_reader[reg.next] = true;
    if (reg.next < reg.value && !reg.initial) {
      delayed[reg.value] = reg.next;
    } else {
      demand[reg.next] = std::max(demand[reg.next], nodes[reg.value].width);
    }
    if (reg.enable != no_node) demand[reg.enable] = std::max(demand[reg.enable], 1);
  }
  for (std::size_t id = nodes.size(); id-- > 0;) {
    Node& node = nodes[id];
    const NodeId next = delayed[id];
    if (demand[id] == 0 || (is_leaf(node.op) && next == no_node)) continue;
    narrow(node, demand[id], has_signed_reader[id]);
    if (next != no_node) demand[next] = std::max(demand[next], node.width);
    for (std::size_t i = 0; i < node.args.size(); ++i) {
      const NodeId arg = node.args[i];
      if (node.is_signed) has_signed_reader[arg] = true;
      demand[arg] = std::max(demand[arg], bits_read(node, i, nodes[arg]));
    }
  }
}

// A sum or a difference that narrowing has left with a zero operand is its other operand.
void drop_zero_operand(Node& node, const std::vector<Node>& nodes) {
  if (node.op != Op::add && node.op != Op::subtract) return;
  for (std::size_t i = node.op == Op::add ? 0 : 1; i < 2; ++i) {
    const Node& arg = nodes[node.args[i]];
    if (arg.op != Op::constant || wrap(arg.lo, node.width, false) != 0) continue;
    node.op = Op::resize;
    node.args = {node.args[1 - i]};
    return;
  }
}

std::vector<int> count_readers(const Circuit& circuit) {
  std::vector<int> readers(circuit.nodes.size());
  for (const Node& node : circuit.nodes) {
    for (const NodeId arg : node.args) ++readers[arg];
  }
  for (const NodeId id : outputs_of(circuit)) ++readers[id];
  return readers;
}

// A resize to the same width is no operation. If it changes the sign, its argument can do that for
// it, unless somebody else reads that argument.
void merge_resizes(Circuit& circuit) {
  std::vector<int> readers = count_readers(circuit);
  for (const Register& reg : circuit.registers) {
    if (circuit.nodes[reg.value].width > circuit.nodes[reg.next].width) ++readers[reg.next];
  }
  std::vector<NodeId> new_ids(circuit.nodes.size());
  for (std::size_t id = 0; id < new_ids.size(); ++id) {
    Node& node = circuit.nodes[id];
    new_ids[id] = static_cast<NodeId>(id);
    for (NodeId& arg : node.args) arg = new_ids[arg];
    drop_zero_operand(node, circuit.nodes);
    if (node.op != Op::resize) continue;
    Node& source = circuit.nodes[node.args[0]];
    if (source.width != node.width || source.stage != node.stage) continue;
    if (source.is_signed != node.is_signed) {
      if (readers[node.args[0]] > 1 || is_leaf(source.op) || node.width == 1) continue;
      source.is_signed = node.is_signed;
      source.lo = node.lo;
      source.hi = node.hi;
    }
    new_ids[id] = node.args[0];
    readers[node.args[0]] += readers[id] - 1;
    if (is_leaf(source.op)) continue;
    if (source.name.empty()) source.name = node.name;
    if (!node.comment.empty()) source.comment = node.comment;
  }
  renumber_roots(circuit, new_ids);
}

}  // namespace

void trim(Circuit& circuit) {
  remove_dead(circuit);
  narrow_to_demand(circuit);
  remove_dead(circuit);
  merge_resizes(circuit);
  remove_dead(circuit);
}

}  // namespace stator::circuit
