#include "backend/lowering/gates.h"

#include <utility>

namespace stator::lowering {

using circuit::no_node;
using circuit::NodeId;
using circuit::Part;

GateLowering::GateLowering(circuit::Builder& builder, const game::Aig& aig, Inputs inputs)
    : builder_(builder),
      aig_(aig),
      inputs_(std::move(inputs)),
      first_gate_(1 + aig.inputs.size() + aig.latches.size()),
      nodes_(first_gate_ + aig.gates.size(), no_node),
      readers_(nodes_.size()) {
  nodes_[0] = builder.constant(0);
  for (const game::Aig::Gate& each : aig.gates) {
    ++readers_[each.left / 2];
    ++readers_[each.right / 2];
  }
  for (const game::Aig::Latch& latch : aig.latches) ++readers_[latch.next / 2];
  for (const game::Aig::Output& output : aig.outputs) ++readers_[output.value / 2];
}

std::vector<NodeId> GateLowering::declare_latches() {
  const Part outer = std::exchange(builder_.part, Part::controller);
  std::vector<NodeId> latches;
  for (const game::Aig::Latch& latch : aig_.latches) {
    const std::size_t index = latches.size();
    const std::string name = latch.name.empty() ? "state_" + std::to_string(index) : latch.name;
    latches.push_back(builder_.leaf(circuit::Op::state, 1, false, {0, 1}, name));
    nodes_[1 + aig_.inputs.size() + index] = latches.back();
  }
  builder_.part = outer;
  return latches;
}

std::optional<GateLowering::Mux> GateLowering::as_mux(std::size_t node) const {
  const game::Aig::Gate& top = gate(node);
  for (const Literal arm : {top.left, top.right}) {
    if (arm % 2 == 0 || arm / 2 < first_gate_ || readers_[arm / 2] > 1) return std::nullopt;
  }
  const game::Aig::Gate &first = gate(top.left / 2), &second = gate(top.right / 2);
  for (const auto& [select, then] : {first, game::Aig::Gate{first.right, first.left}}) {
    if (second.left != (select ^ 1) && second.right != (select ^ 1)) continue;
    const Literal otherwise = second.left == (select ^ 1) ? second.right : second.left;
    return select % 2 == 0 ? Mux{select, then, otherwise} : Mux{select ^ 1, otherwise, then};
  }
  return std::nullopt;
}

std::vector<GateLowering::Literal> GateLowering::operands(std::size_t node) const {
  if (const auto mux = as_mux(node)) return {mux->otherwise, mux->then, mux->select};
  return {gate(node).right, gate(node).left};
}

NodeId GateLowering::known(Literal literal) {
  const NodeId node = nodes_[literal / 2];
  return literal % 2 == 0 ? node : builder_.not_(node);
}

NodeId GateLowering::build(std::size_t node) {
  const auto is_negation = [&](NodeId id) { return builder_.is_plain_negation(id); };
  if (const auto mux = as_mux(node)) {
    const NodeId select = known(mux->select), then = known(mux->then);
    const NodeId otherwise = known(mux->otherwise);
    if (mux->then == (mux->otherwise ^ 1)) {
      return is_negation(then) ? builder_.not_(builder_.xor_(select, otherwise))
                               : builder_.xor_(select, then);
    }
    if (!is_negation(then) || !is_negation(otherwise)) {
      return builder_.not_(builder_.mux(select, then, otherwise));
    }
    return builder_.mux(select, builder_.not_(then), builder_.not_(otherwise));
  }
  const NodeId left = known(gate(node).left), right = known(gate(node).right);
  if (!is_negation(left) || !is_negation(right)) return builder_.and_({left, right});
  return builder_.not_(builder_.or_({builder_.not_(left), builder_.not_(right)}));
}

NodeId GateLowering::operator()(Literal root) {
  const Part outer = std::exchange(builder_.part, Part::controller);
  for (std::vector<std::size_t> pending = {root / 2}; !pending.empty();) {
    const std::size_t node = pending.back(), waiting = pending.size();
    if (nodes_[node] != no_node) {
      pending.pop_back();
    } else if (node < first_gate_) {
      nodes_[node] = inputs_(node - 1);
    } else {
      for (const Literal operand : operands(node)) {
        if (nodes_[operand / 2] == no_node) pending.push_back(operand / 2);
      }
      if (pending.size() == waiting) nodes_[node] = build(node);
    }
  }
  const NodeId result = known(root);
  builder_.part = outer;
  return result;
}

}  // namespace stator::lowering
