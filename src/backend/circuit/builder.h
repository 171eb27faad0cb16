// Adds operations to a circuit. Each result is exact and as narrow as its range allows, equal
// operations are one node, and whatever the ranges decide is a constant.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::circuit {

class Builder {
 public:
  Part part = Part::top;  // of the nodes to come

  const Node& operator[](NodeId id) const { return nodes_[id]; }
  NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
  Interval range(NodeId id) const { return {nodes_[id].lo, nodes_[id].hi}; }
  bool is_constant(NodeId id) const { return nodes_[id].op == Op::constant; }
  // A negation with a name is a signal in its own right, which its readers do not look through.
  bool is_plain_negation(NodeId id) const {
    return nodes_[id].op == Op::not_ && nodes_[id].name.empty();
  }
  int depth(NodeId id) const { return depths_[id]; }  // in word operations, from the leaves
  std::vector<Node> take_nodes();

  NodeId constant(const Integer& value);
  NodeId leaf(Op op, int width, bool is_signed, const Interval& range, const std::string& name);

  NodeId not_(NodeId a);
  NodeId and_(std::vector<NodeId> bits) { return junction(Op::and_, std::move(bits)); }
  NodeId or_(std::vector<NodeId> bits) { return junction(Op::or_, std::move(bits)); }
  NodeId xor_(NodeId a, NodeId b);
  NodeId less(NodeId a, NodeId b);
  NodeId equal(NodeId a, NodeId b);
  NodeId mux(NodeId condition, NodeId then, NodeId otherwise);

  NodeId add(NodeId a, NodeId b);
  NodeId subtract(NodeId a, NodeId b);
  NodeId multiply(NodeId a, NodeId b);
  NodeId shift_left(NodeId a, int amount);
  NodeId shift_right(NodeId a, int amount);
  NodeId concat(NodeId high, NodeId low, int low_width);

  // The low bits of `a`, read as signed or not. The node may be narrower than `width`.
  NodeId truncate(NodeId a, int width, bool is_signed = false);
  // The same in exactly that width, and with no promise about its range: a view that stays true
  // after a fault.
  NodeId view(NodeId a, int width, bool is_signed);
  // Takes the caller's word that `a` is in `range` in every step until a fault.
  NodeId within(NodeId a, const Interval& range);

  // A node keeps the first name, comment and condition that it is given.
  NodeId describe(NodeId id, const std::string& name, const std::string& comment = {});
  void mark_case(NodeId mux, const std::string& condition);
  // Starts the comment with the labels of the requirements that the node serves.
  void attribute(NodeId id, const std::string& labels);

 private:
  NodeId junction(Op op, std::vector<NodeId> bits);
  NodeId bit_mux(NodeId condition, NodeId then, NodeId otherwise);
  std::pair<NodeId, int> origin(NodeId word, int bit) const;
  NodeId add_with_shared_sign(NodeId a, NodeId b);
  NodeId operation(Op op, std::vector<NodeId> args, int amount = 0);
  NodeId intern(Node node);
  NodeId append(Node node);
  bool is(NodeId id, int value) const { return is_constant(id) && nodes_[id].lo == value; }
  bool is_bit(NodeId id) const { return nodes_[id].width == 1 && !nodes_[id].is_signed; }

  std::deque<Node> nodes_;  // so that references survive growth
  std::vector<int> depths_;
  std::unordered_map<std::string, NodeId> known_;
};

}  // namespace stator::circuit
