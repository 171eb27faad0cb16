#include "backend/emit/netlist.h"

#include <algorithm>
#include <map>
#include <unordered_set>

#include "backend/emit/expressions.h"
#include "backend/emit/naming.h"

namespace stator::emit {
namespace {

using circuit::no_node;
using circuit::Node;
using circuit::NodeId;
using circuit::Op;
using circuit::Part;

constexpr std::size_t longest_inline_condition = 64;
constexpr std::ptrdiff_t longest_mux_chain = 12;

// Whether a comment says no more than its expression, which may have sized literals.
bool is_repeated(const std::string& comment, std::string expression) {
  for (std::size_t mark = 0; (mark = expression.find('\'')) != std::string::npos;) {
    const std::size_t start = expression.find_last_not_of("0123456789", mark - 1) + 1;
    expression.erase(start, expression.find_first_of("bdh", mark) + 1 - start);
  }
  return comment == expression;
}

struct Readers {
  int count = 0;
  bool in_other_part = false;
  bool needs_signal = false;  // one of them takes it apart, or has no room for an expression
};

class NetlistWriter {
 public:
  NetlistWriter(Netlist& netlist, const circuit::Circuit& circuit, const Interface& interface)
      : netlist_(netlist),
        circuit_(circuit),
        nodes_(circuit.nodes),
        expressions_(circuit, netlist.signals, netlist.members),
        stems_(suggest_names(circuit)),
        port_names_(nodes_.size()),
        readers_(nodes_.size()),
        next_of_(nodes_.size(), no_node) {
    name_ports(interface);
    count_readers(interface);
  }

  void write() {
    for (NodeId id = 0; id < static_cast<NodeId>(nodes_.size()); ++id) {
      if (clearing_arms_.contains(id)) continue;
      if (!circuit::is_leaf(nodes_[id].op)) {
        write_operation(id);
      } else if (nodes_[id].op != Op::constant) {
        declare(id);
      }
    }
    for (const circuit::Register& reg : circuit_.registers) write_update(reg);
    for (const auto& [port, id] : copied_ports_) {
      const Expression value =
          expressions_.use(id, nodes_[id].width, nodes_[id].is_signed, Part::top);
      netlist_.assignments[0].push_back({no_node, port, value.text, {}});
    }
  }

 private:
  void name_output(const std::string& port, NodeId id) {
    if (id == no_node) return;
    if (circuit::is_leaf(nodes_[id].op) || !port_names_[id].empty()) {
      copied_ports_.emplace_back(port, id);
    } else {
      port_names_[id] = port;
    }
  }

  void name_ports(const Interface& interface) {
    netlist_.namer.reserve(interface.top);
    for (const std::string& name : control_ports()) netlist_.namer.reserve(name);
    for (std::size_t i = 0; i < interface.ports.size(); ++i) {
      const Port& port = interface.ports[i];
      netlist_.namer.reserve(port.port);
      if (port.is_output()) {
        output_names_.insert(port.name);
        name_output(port.port, circuit_.ports[i].node);
      } else {
        port_names_[circuit_.ports[i].node] = port.port;
      }
    }
    name_output("step_done", circuit_.step_done);
    name_output("env_fault", circuit_.env_fault);
    name_output("finished", circuit_.finished);
  }

  void add_reader(NodeId id, Part part, bool takes_expression) {
    Readers& readers = readers_[id];
    ++readers.count;
    readers.in_other_part |= nodes_[id].part != part;
    readers.needs_signal |= !takes_expression;
  }

  // A word that goes back to its initial value on some condition is written with that condition
  // beside the reset, where synthesis finds it and uses the flip-flops' own reset input.
  void find_clears() {
    std::vector<int> uses(nodes_.size());
    for (const Node& node : nodes_) {
      for (const NodeId arg : node.args) ++uses[arg];
    }
    for (const circuit::Register& reg : circuit_.registers) ++uses[reg.next];
    for (const circuit::Register& reg : circuit_.registers) {
      const Node &value = nodes_[reg.value], &next = nodes_[reg.next];
      if (!reg.initial || reg.enable == no_node || value.width == 1 || next.op != Op::mux) continue;
      if (uses[reg.next] > 1 || wants_signal(reg.next) || next.part != value.part ||
          next.width != value.width)
        continue;
      for (const int side : {1, 2}) {
        const Node& arm = nodes_[next.args[side]];
        if (arm.op == Op::constant && arm.lo == *reg.initial) clearing_arms_[reg.next] = side;
      }
    }
  }

  void count_readers(const Interface& interface) {
    if (!interface.reset.asynchronous) find_clears();
    for (const Node& node : nodes_) {
      const bool is_clear = clearing_arms_.contains(static_cast<NodeId>(&node - nodes_.data()));
      for (std::size_t i = 0; i < node.args.size(); ++i) {
        const Node& arg = nodes_[node.args[i]];
        const bool is_gate = node.op >= Op::not_ && node.op <= Op::xor_;
        const bool is_chained = i == 2 && arg.op == Op::mux && arg.width == node.width;
        const bool in_mux =
            !is_clear && node.op == Op::mux && (i == 0 || node.width == 1 || is_chained);
        add_reader(node.args[i], node.part, is_gate || (in_mux && (is_chained || arg.width == 1)));
      }
    }
    for (const circuit::Register& reg : circuit_.registers) {
      const Node& value = nodes_[reg.value];
      next_of_[reg.value] = reg.next;
      add_reader(reg.next, value.part, value.width == 1 && nodes_[reg.next].width == 1);
    }
  }

  // A register of the pipeline is named after what it delays, and its stage.
  void declare(NodeId id) {
    const Node& node = nodes_[id];
    const bool is_delay = node.op == Op::state && node.name.empty();
    if (is_delay) stems_[id] = stems_[next_of_[id]];
    if (node.op == Op::step) port_names_[id] = "step";
    std::string name = port_names_[id];
    netlist_.is_port[id] = !name.empty();
    if (name.empty() && (is_delay || output_names_.contains(stems_[id]))) {
      name = netlist_.namer.fresh(stems_[id] + "_s" + std::to_string(node.stage));
    } else if (name.empty()) {
      name = stems_[id] = netlist_.namer.fresh(stems_[id]);
    }
    netlist_.signals.declare(id, std::move(name));
  }

  bool wants_signal(NodeId id) const {
    const Node& node = nodes_[id];
    const bool is_plain =
        node.op == Op::less || node.op == Op::equal || (node.op == Op::mux && node.width > 1);
    return !port_names_[id].empty() || !node.name.empty() || (!node.comment.empty() && !is_plain);
  }

  static bool is_short(const Expression& expression, const Node& node) {
    if (node.width == 1) return expression.text.size() <= longest_inline_condition;
    return std::count(expression.text.begin(), expression.text.end(), '\n') < longest_mux_chain;
  }

  void write_operation(NodeId id) {
    const Node& node = nodes_[id];
    const Readers& readers = readers_[id];
    const bool is_wiring = circuit::is_wiring(node.op);
    if (is_wiring) netlist_.signals.connect(id);
    const bool is_free = is_wiring || (node.op == Op::not_ && !readers.needs_signal &&
                                       !expressions_.is_deferred(node.args[0]));
    if (is_free && !wants_signal(id)) return;
    Expression expression = expressions_.define(id);
    if (!wants_signal(id) && readers.count == 1 && !readers.in_other_part &&
        !readers.needs_signal && is_short(expression, node)) {
      return expressions_.defer(id, std::move(expression));
    }
    // A test for a member of an enumeration is named after the member, not its number.
    const bool tests_member = node.op == Op::equal && node.name.empty() &&
                              nodes_[node.args[1]].op == Op::constant &&
                              expression.text.find('\'') == std::string::npos;
    if (tests_member) stems_[id] = name_from_term(expression.text);
    declare(id);
    const bool is_plain = node.comment.empty() || tests_member ||
                          netlist_.signals.name(id) == name_from_term(node.comment) ||
                          is_repeated(node.comment, expression.text);
    netlist_.assignments[static_cast<int>(node.part)].push_back(
        {id, {}, std::move(expression.text), is_plain ? "" : node.comment});
  }

  void write_update(const circuit::Register& reg) {
    const Node& value = nodes_[reg.value];
    Update update{&reg};
    NodeId next = reg.next;
    if (const auto found = clearing_arms_.find(next); found != clearing_arms_.end()) {
      const std::vector<NodeId>& args = nodes_[next].args;
      update.clear =
          (found->second == 1 ? "" : "!") + expressions_.use(args[0], 1, false, value.part).text;
      next = args[3 - found->second];
    }
    update.next = expressions_.use_as(next, reg.value, value.part).text;
    if (reg.enable != no_node)
      update.enable = expressions_.use(reg.enable, 1, false, value.part).text;
    netlist_.updates[static_cast<int>(value.part)].push_back(std::move(update));
  }

  Netlist& netlist_;
  const circuit::Circuit& circuit_;
  const std::vector<Node>& nodes_;
  Expressions expressions_;
  std::vector<std::string> stems_, port_names_;
  std::vector<Readers> readers_;
  std::vector<NodeId> next_of_;
  std::map<NodeId, int> clearing_arms_;  // of the muxes that find_clears() has found
  std::unordered_set<std::string> output_names_;
  std::vector<std::pair<std::string, NodeId>> copied_ports_;  // whose node has another name
};

}  // namespace

Netlist::Netlist(const circuit::Circuit& circuit, const Interface& interface,
                 const spec::Spec& spec)
    : signals(circuit), members(circuit, spec, namer), is_port(circuit.nodes.size()) {
  NetlistWriter(*this, circuit, interface).write();
}

}  // namespace stator::emit
