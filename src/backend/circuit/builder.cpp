#include "backend/circuit/builder.h"

#include <algorithm>
#include <iterator>

#include "support/diagnostic.h"

namespace stator::circuit {
namespace {

void fit_to(Node& node, const Interval& range) {
  node.lo = range.lo;
  node.hi = range.hi;
  node.width = bits_for(range.lo, range.hi);
  node.is_signed = range.lo < 0;
}

// The controller's gates stay apart from equal ones outside, so that its module is its AIGER file.
std::string identity_of(const Node& node) {
  std::vector<int> fields = {static_cast<int>(node.op), node.amount};
  if (node.op == Op::and_ || node.op == Op::or_) fields.push_back(node.part == Part::controller);
  if (node.op == Op::resize) fields.push_back(node.is_signed ? -node.width : node.width);
  fields.insert(fields.end(), node.args.begin(), node.args.end());
  std::string key(reinterpret_cast<const char*>(fields.data()), fields.size() * sizeof(int));
  return node.op == Op::constant ? key + node.lo.get_str(32) : key;
}

}  // namespace

std::vector<Node> Builder::take_nodes() {
  return {std::make_move_iterator(nodes_.begin()), std::make_move_iterator(nodes_.end())};
}

NodeId Builder::append(Node node) {
  int depth = 0;
  for (const NodeId arg : node.args) depth = std::max(depth, depths_[arg]);
  const bool is_gate = node.op >= Op::not_ && node.op <= Op::xor_;
  depths_.push_back(is_leaf(node.op) || is_wiring(node.op) || is_gate ? depth : depth + 1);
  node.part = part;
  nodes_.push_back(std::move(node));
  return size() - 1;
}

NodeId Builder::intern(Node node) {
  node.part = part;
  const auto [entry, is_new] = known_.try_emplace(identity_of(node), size());
  return is_new ? append(std::move(node)) : entry->second;
}

NodeId Builder::constant(const Integer& value) {
  Node node;
  fit_to(node, {value, value});
  return intern(std::move(node));
}

NodeId Builder::leaf(Op op, int width, bool is_signed, const Interval& range,
                     const std::string& name) {
  ensure(interval_of(width, is_signed).contains(range), "a word holds its range");
  return append({.op = op,
                 .width = width,
                 .is_signed = is_signed,
                 .lo = range.lo,
                 .hi = range.hi,
                 .name = name});
}

NodeId Builder::operation(Op op, std::vector<NodeId> args, int amount) {
  Node node{.op = op, .args = std::move(args), .amount = amount};
  std::vector<Interval> ranges;
  if (op >= Op::mux) {
    for (const NodeId arg : node.args) ranges.push_back(range(arg));
  }
  fit_to(node, interval_of(node, ranges));
  return node.lo == node.hi ? constant(node.lo) : intern(std::move(node));
}

NodeId Builder::not_(NodeId a) {
  if (is_constant(a)) return constant(1 - nodes_[a].lo);
  return is_plain_negation(a) ? nodes_[a].args[0] : operation(Op::not_, {a});
}

NodeId Builder::junction(Op op, std::vector<NodeId> bits) {
  const int neutral = op == Op::and_ ? 1 : 0;
  std::erase_if(bits, [&](NodeId bit) { return is(bit, neutral); });
  std::sort(bits.begin(), bits.end());
  bits.erase(std::unique(bits.begin(), bits.end()), bits.end());
  for (const NodeId bit : bits) {
    const Node& node = nodes_[bit];
    const bool meets_opposite =
        node.op == Op::not_ && std::binary_search(bits.begin(), bits.end(), node.args[0]);
    if (meets_opposite || is_constant(bit)) return constant(1 - neutral);
  }
  if (bits.empty()) return constant(neutral);
  return bits.size() == 1 ? bits[0] : operation(op, std::move(bits));
}

NodeId Builder::xor_(NodeId a, NodeId b) {
  if (a == b) return constant(0);
  if (is_constant(a)) std::swap(a, b);
  if (is_constant(b)) return is(b, 0) ? a : not_(a);
  return operation(Op::xor_, {std::min(a, b), std::max(a, b)});
}

NodeId Builder::less(NodeId a, NodeId b) {
  if (a == b || nodes_[a].lo >= nodes_[b].hi) return constant(0);
  if (nodes_[a].hi < nodes_[b].lo) return constant(1);
  if (is(b, 0)) return truncate(shift_right(a, nodes_[a].width - 1), 1);
  return operation(Op::less, {a, b});
}

NodeId Builder::equal(NodeId a, NodeId b) {
  if (nodes_[a].hi < nodes_[b].lo || nodes_[b].hi < nodes_[a].lo) return constant(0);
  if (a == b) return constant(1);
  if (is_bit(a) && is_bit(b)) return not_(xor_(a, b));
  if (is_constant(a) || (b < a && !is_constant(b))) std::swap(a, b);
  return operation(Op::equal, {a, b});
}

NodeId Builder::bit_mux(NodeId condition, NodeId then, NodeId otherwise) {
  if (is(then, 1) || then == condition) return or_({condition, otherwise});
  if (is(then, 0)) return and_({not_(condition), otherwise});
  if (is(otherwise, 1)) return or_({not_(condition), then});
  if (is(otherwise, 0) || otherwise == condition) return and_({condition, then});
  return operation(Op::mux, {condition, then, otherwise});
}

NodeId Builder::mux(NodeId condition, NodeId then, NodeId otherwise) {
  if (is_constant(condition)) return is(condition, 1) ? then : otherwise;
  if (then == otherwise) return then;
  if (is_bit(then) && is_bit(otherwise)) return bit_mux(condition, then, otherwise);
  return operation(Op::mux, {condition, then, otherwise});
}

// The bit of an operation or a leaf that a bit of a word is wired to, or no node for a zero.
std::pair<NodeId, int> Builder::origin(NodeId word, int bit) const {
  const Node& node = nodes_[word];
  if (bit >= node.width && !node.is_signed) return {no_node, 0};
  bit = std::min(bit, node.width - 1);
  if (!is_wiring(node.op)) return {word, bit};
  if (node.op == Op::shift_right) return origin(node.args[0], bit + node.amount);
  if (bit >= node.amount) return origin(node.args[0], bit - node.amount);
  return node.op == Op::concat ? origin(node.args[1], bit) : std::pair(no_node, 0);
}

// In x + (x >> 2) the sum has the sign of x, so only the bits below it need an adder. That also
// keeps one net off both inputs of a carry cell, where nextpnr's router can loop for ever.
NodeId Builder::add_with_shared_sign(NodeId a, NodeId b) {
  const int width = std::max(nodes_[a].width, nodes_[b].width) - 1;
  const Interval sums{nodes_[a].lo + nodes_[b].lo, nodes_[a].hi + nodes_[b].hi};
  const NodeId sign = shift_right(nodes_[a].width > width ? a : b, width);
  const NodeId first = truncate(a, width);
  return within(concat(sign, add(first, truncate(b, width)), width + 1), sums);
}

NodeId Builder::add(NodeId a, NodeId b) {
  if (is_constant(a) || (b < a && !is_constant(b))) std::swap(a, b);
  if (is(b, 0)) return a;
  if (is_constant(b) && nodes_[b].lo < 0) return subtract(a, constant(-nodes_[b].lo));
  if (a == b) return shift_left(a, 1);
  const int top = std::max(nodes_[a].width, nodes_[b].width);
  const bool shares_sign = !is_constant(b) && top > 1 && nodes_[a].is_signed &&
                           nodes_[b].is_signed && origin(a, top) == origin(b, top);
  return shares_sign ? add_with_shared_sign(a, b) : operation(Op::add, {a, b});
}

NodeId Builder::subtract(NodeId a, NodeId b) {
  if (is_constant(b) && nodes_[b].lo <= 0) return add(a, constant(-nodes_[b].lo));
  if (is(a, 1) && is_bit(b)) return not_(b);
  return a == b ? constant(0) : operation(Op::subtract, {a, b});
}

NodeId Builder::multiply(NodeId a, NodeId b) {
  if (is_bit(a)) return mux(a, b, constant(0));
  if (is_bit(b)) return mux(b, a, constant(0));
  return operation(Op::multiply, {std::min(a, b), std::max(a, b)});
}

NodeId Builder::shift_left(NodeId a, int amount) {
  return amount == 0 ? a : operation(Op::shift_left, {a}, amount);
}

NodeId Builder::shift_right(NodeId a, int amount) {
  if (amount == 0) return a;
  const Node& node = nodes_[a];
  // One that has been described is a value that readers will want to see.
  if (node.op == Op::shift_right && node.comment.empty())
    return shift_right(node.args[0], amount + node.amount);
  if ((node.op == Op::concat || node.op == Op::shift_left) && node.amount <= amount) {
    const auto shift = static_cast<mp_bitcnt_t>(amount);
    return within(shift_right(node.args[0], amount - node.amount),
                  {node.lo >> shift, node.hi >> shift});
  }
  if (node.op == Op::concat) {
    const auto shift = static_cast<mp_bitcnt_t>(amount);
    const NodeId rest =
        concat(node.args[0], shift_right(node.args[1], amount), node.amount - amount);
    return within(rest, {node.lo >> shift, node.hi >> shift});
  }
  return operation(Op::shift_right, {a}, amount);
}

NodeId Builder::concat(NodeId high, NodeId low, int low_width) {
  if (low_width == 0) return high;
  if (is(high, 0)) return truncate(low, low_width);
  if (is_constant(low)) low = truncate(low, low_width);
  return operation(Op::concat, {high, low}, low_width);
}

NodeId Builder::truncate(NodeId a, int width, bool is_signed) {
  if (is_constant(a)) return constant(wrap(nodes_[a].lo, width, is_signed));
  const Interval all = interval_of(width, is_signed);
  const Node& node = nodes_[a];
  if (all.contains(interval_of(node.width, node.is_signed))) return a;
  Node resized{.op = Op::resize, .args = {a}};
  fit_to(resized, all);
  const NodeId id = intern(std::move(resized));
  return all.contains(range(a)) ? within(id, range(a)) : id;
}

NodeId Builder::view(NodeId a, int width, bool is_signed) {
  Node node{.op = Op::resize, .args = {a}};
  fit_to(node, interval_of(width, is_signed));
  return append(std::move(node));
}

NodeId Builder::within(NodeId a, const Interval& range) {
  Node& node = nodes_[a];
  const Interval both{std::max(node.lo, range.lo), std::min(node.hi, range.hi)};
  ensure(both.lo <= both.hi, "two ranges of one value overlap");
  if (both.lo == both.hi) return constant(both.lo);
  if (!is_leaf(node.op) && node.op != Op::resize) {
    fit_to(node, both);
    return a;
  }
  // The width of a leaf is given, and that of a resize is its meaning.
  node.lo = both.lo;
  node.hi = both.hi;
  const int width = bits_for(both.lo, both.hi);
  if (width == node.width && node.is_signed == (both.lo < 0)) return a;
  return truncate(a, width, both.lo < 0);
}

NodeId Builder::describe(NodeId id, const std::string& name, const std::string& comment) {
  Node& node = nodes_[id];
  if (node.op == Op::constant || node.op == Op::input) return id;
  if (node.name.empty()) node.name = name;
  if (node.comment.empty()) node.comment = comment;
  return id;
}

void Builder::attribute(NodeId id, const std::string& labels) {
  std::string& comment = nodes_[id].comment;
  if (labels.empty() || is_leaf(nodes_[id].op) || comment.starts_with(labels)) return;
  comment = comment.empty() ? labels : labels + ": " + comment;
}

void Builder::mark_case(NodeId mux, const std::string& condition) {
  Node& node = nodes_[mux];
  if (node.op == Op::mux && node.condition.empty()) node.condition = condition;
}

}  // namespace stator::circuit
