#include "backend/circuit/split.h"

#include <algorithm>

#include "backend/circuit/builder.h"
#include "backend/circuit/trim.h"

namespace stator::circuit {
namespace {

// Below these widths the halves are hardly faster than the whole.
constexpr int least_split_factor = 6;
constexpr int least_split_chain = 24;

int widest_argument(const Node& node, const std::vector<Node>& nodes) {
  return std::max(nodes[node.args[0]].width, nodes[node.args[1]].width);
}

bool can_split(const Node& node, const std::vector<Node>& nodes) {
  switch (node.op) {
    case Op::multiply: return widest_argument(node, nodes) >= least_split_factor;
    case Op::less: return widest_argument(node, nodes) >= least_split_chain;
    case Op::add:
    case Op::subtract: return node.width >= least_split_chain;
    default: return false;
  }
}

struct Halves {
  NodeId high = no_node, low = no_node;
};

// One operation as a circuit of its own, whose first two nodes stand for the arguments. It takes
// them to have any pattern, so it stays exact after a fault.
class Splitter {
 public:
  Splitter(const Node& node, const std::vector<Node>& nodes) : node_(node) {
    builder_.part = node.part;
    for (const NodeId id : node.args) {
      const Node& arg = nodes[id];
      builder_.leaf(Op::input, arg.width, arg.is_signed, interval_of(arg.width, arg.is_signed), {});
    }
    for (const NodeId place : {0, 1}) {
      const Node& arg = nodes[node.args[place]];
      args_.push_back(arg.op == Op::constant ? builder_.constant(arg.lo) : place);
    }
    cut_ = widest_argument(node, nodes) / 2;
  }

  // The last node is the result.
  std::vector<Node> build() {
    const NodeId value = node_.op == Op::multiply ? product()
                         : node_.op == Op::less   ? comparison()
                                                  : chain();
    builder_.describe(builder_.view(value, node_.width, node_.is_signed), node_.name,
                      node_.comment);
    return builder_.take_nodes();
  }

 private:
  Halves halves(NodeId word) {
    const NodeId high = builder_.shift_right(word, cut_);
    return {high, builder_.truncate(word, cut_)};
  }

  NodeId product() {
    if (builder_[args_[0]].width > builder_[args_[1]].width) std::swap(args_[0], args_[1]);
    const Halves factor = halves(args_[1]);
    const NodeId low = builder_.multiply(args_[0], factor.low);
    return join(builder_.multiply(args_[0], factor.high), low);
  }

  NodeId comparison() {
    const Halves a = halves(args_[0]), b = halves(args_[1]);
    const NodeId low = builder_.less(a.low, b.low);
    const NodeId high = builder_.less(a.high, b.high);
    return builder_.mux(builder_.equal(a.high, b.high), low, high);
  }

  NodeId chain() {
    cut_ = node_.width / 2;
    const Halves a = halves(args_[0]), b = halves(args_[1]);
    const auto operation = node_.op == Op::add ? &Builder::add : &Builder::subtract;
    const NodeId low = (builder_.*operation)(a.low, b.low);
    return join((builder_.*operation)(a.high, b.high), low);
  }

  // high * 2^cut + low
  NodeId join(NodeId high, NodeId low) {
    return builder_.concat(builder_.add(high, builder_.shift_right(low, cut_)), low, cut_);
  }

  const Node& node_;
  Builder builder_;
  std::vector<NodeId> args_;
  int cut_ = 0;
};

void splice(std::vector<Node> pieces, std::vector<NodeId> places, std::vector<Node>& nodes) {
  for (std::size_t i = places.size(); i < pieces.size(); ++i) {
    for (NodeId& arg : pieces[i].args) arg = places[arg];
    places.push_back(static_cast<NodeId>(nodes.size()));
    nodes.push_back(std::move(pieces[i]));
  }
}

}  // namespace

bool split(Circuit& circuit, const std::vector<NodeId>& targets) {
  std::vector<bool> is_split(circuit.nodes.size());
  for (const NodeId id : targets) is_split[id] = can_split(circuit.nodes[id], circuit.nodes);
  if (std::find(is_split.begin(), is_split.end(), true) == is_split.end()) return false;
  std::vector<Node> nodes;
  std::vector<NodeId> new_ids;
  for (Node& node : circuit.nodes) {
    for (NodeId& arg : node.args) arg = new_ids[arg];
    if (is_split[new_ids.size()]) {
      splice(Splitter(node, nodes).build(), node.args, nodes);
    } else {
      nodes.push_back(std::move(node));
    }
    new_ids.push_back(static_cast<NodeId>(nodes.size()) - 1);
  }
  circuit.nodes = std::move(nodes);
  renumber_roots(circuit, new_ids);
  trim(circuit);
  return true;
}

}  // namespace stator::circuit
