#include "backend/emit/verilog.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "backend/emit/layout.h"
#include "backend/emit/module.h"
#include "backend/emit/netlist.h"
#include "backend/emit/quotes.h"

namespace stator::emit {
namespace {

using circuit::NodeId;
using circuit::Part;

struct Submodule {
  Part part;
  const char* word;
  const char* purpose;
};

constexpr std::array<Submodule, 3> submodules = {{
    {Part::partitioner, "partitioner",
     "The partitioner: the conditions on the inputs that the controller decides by."},
    {Part::controller, "controller",
     "The Boolean controller: the winning strategy, as in the AIGER file."},
    {Part::provider, "provider",
     "The provider: the Skolem functions that give each output its value."},
}};

class ModuleWriter {
 public:
  ModuleWriter(const circuit::Circuit& circuit, const Interface& interface, const spec::Spec& spec)
      : circuit_(circuit),
        nodes_(circuit.nodes),
        interface_(interface),
        spec_(spec),
        netlist_(circuit, interface, spec) {
    for (NodeId id = 0; id < static_cast<NodeId>(nodes_.size()); ++id) {
      if (netlist_.signals.is_signal(id)) signals_.push_back(id);
    }
    sink_ = netlist_.namer.fresh("unused_bits");
  }

  std::vector<VerilogModule> write(const std::string& purpose) {
    std::vector<VerilogModule> modules;
    std::vector<std::string> instances;
    for (const Submodule& sub : submodules) {
      if (assignments(sub.part).empty() && updates(sub.part).empty()) continue;
      const std::string name = interface_.top + "_" + sub.word;
      const std::vector<ModulePort> ports = submodule_ports(sub.part);
      modules.push_back(
          {name, module_file(name, comment_lines(sub.purpose, 0) + scale_note(sub.part), ports,
                             body(sub.part, {}))});
      instances.push_back(
          instance(name, netlist_.namer.fresh(std::string("u_") + sub.word), ports));
    }
    instances.insert(instances.begin(), links());
    const std::string comment =
        comment_lines(purpose.empty() ? timing() : purpose, 0) + requirement_list(spec_);
    modules.push_back({interface_.top, module_file(interface_.top, comment, top_ports(),
                                                   body(Part::top, instances))});
    return modules;
  }

 private:
  const std::vector<Assignment>& assignments(Part part) const {
    return netlist_.assignments[static_cast<int>(part)];
  }

  const std::vector<Update>& updates(Part part) const {
    return netlist_.updates[static_cast<int>(part)];
  }

  const std::string& name(NodeId id) const { return netlist_.signals.name(id); }
  std::string type(NodeId id) const { return verilog_type(nodes_[id].width, nodes_[id].is_signed); }

  bool is_read_by_other_submodule(NodeId id) const {
    return std::any_of(submodules.begin(), submodules.end(), [&](const Submodule& sub) {
      return sub.part != nodes_[id].part && netlist_.signals.is_read(id, sub.part);
    });
  }

  // Whether the signal is a port of the module that it belongs to.
  bool is_module_port(NodeId id) const {
    if (netlist_.is_port[id]) return true;
    return nodes_[id].part != Part::top &&
           (netlist_.signals.is_read(id, Part::top) || is_read_by_other_submodule(id));
  }

  bool resets(Part part) const {
    return std::any_of(updates(part).begin(), updates(part).end(),
                       [](const Update& update) { return update.reg->initial.has_value(); });
  }

  std::string timing() const {
    const std::string answer =
        interface_.latency == 0
            ? "Its outputs answer the inputs of the same cycle."
            : fmt::format("It takes a step in every cycle, with a latency of {}.",
                          interface_.latency);
    return "The controller " + interface_.top + ". " + answer;
  }

  std::string scale_note(Part part) const {
    const auto is_scaled = [](const Port& port) { return port.scale != 1; };
    const std::vector<Port>& ports = interface_.ports;
    if (part == Part::controller || std::none_of(ports.begin(), ports.end(), is_scaled)) return {};
    return comment_lines(
        "Outside the quoted requirements, a variable stands for the number on its port, "
        "which is its value times its scale.",
        0);
  }

  std::vector<ModulePort> top_ports() const {
    const ResetStyle reset = interface_.reset;
    std::vector<ModulePort> ports = {
        {"input  wire ", "clk", ""},
        {"input  wire ", reset.port(),
         fmt::format("{}synchronous, active {}", reset.asynchronous ? "a" : "",
                     reset.active_low ? "low" : "high")},
        {"input  wire ", "step", "this cycle's inputs are a step"}};
    const auto control = [&](NodeId id, const char* name, const char* comment) {
      if (id != circuit::no_node) ports.push_back({"output wire ", name, comment});
    };
    control(circuit_.step_done, "step_done", "this cycle's outputs answer a step");
    control(circuit_.env_fault, "env_fault", "an input broke its range or an assumption");
    control(circuit_.finished, "finished", "the trace so far meets the specification");
    for (std::size_t i = 0; i < interface_.ports.size(); ++i) {
      const Port& port = interface_.ports[i];
      ports.push_back({(port.is_output() ? "output wire " : "input  wire ") +
                           verilog_type(port.width, port.is_signed),
                       port.port,
                       i < spec_.variables.size() ? describe_port(port, spec_.variables[i]) : ""});
    }
    return ports;
  }

  std::vector<ModulePort> submodule_ports(Part part) const {
    std::vector<ModulePort> ports;
    if (!updates(part).empty()) ports.push_back({"input  wire ", "clk", ""});
    if (resets(part)) ports.push_back({"input  wire ", interface_.reset.port(), ""});
    for (const NodeId id : signals_) {
      if (nodes_[id].part == part || !netlist_.signals.is_read(id, part)) continue;
      ports.push_back({"input  wire " + type(id), name(id), ""});
    }
    for (const NodeId id : signals_) {
      if (nodes_[id].part != part || !is_module_port(id)) continue;
      const bool is_register = nodes_[id].op == circuit::Op::state;
      ports.push_back({(is_register ? "output reg  " : "output wire ") + type(id), name(id), ""});
    }
    return ports;
  }

  // The top's wires for the outputs of its modules, and for what they read of its own logic.
  std::string links() const {
    std::string text;
    for (const NodeId id : signals_) {
      if (is_link(id)) text += fmt::format("  wire {}{};\n", type(id), name(id));
    }
    return text;
  }

  bool is_link(NodeId id) const {
    if (netlist_.is_port[id]) return false;
    if (nodes_[id].part != Part::top) return is_module_port(id);
    return nodes_[id].op != circuit::Op::state && is_read_by_other_submodule(id);
  }

  std::string body(Part part, std::vector<std::string> parts) const {
    parts.insert(parts.begin(), {netlist_.members.declarations(part), register_declarations(part)});
    Quotes quotes(spec_);
    for (int stage = 0; stage <= interface_.latency; ++stage) {
      const std::string text =
          paragraphs({logic(part, stage, quotes)}) + always_blocks(part, stage);
      if (text.empty()) continue;
      if (interface_.latency > 0) parts.push_back(fmt::format("  // ---- Stage {}\n", stage));
      parts.push_back(text.substr(1));
    }
    parts.push_back(sink(part));
    return paragraphs(parts);
  }

  // A register of the pipeline ends the stage before its own. The step bits stay together, last.
  int stage_of(const Update& update) const {
    const circuit::Node& node = nodes_[update.reg->value];
    if (!update.reg->initial) return std::max(node.stage - 1, 0);
    return node.name.empty() ? interface_.latency : node.stage;
  }

  std::string always_blocks(Part part, int stage) const {
    std::map<std::tuple<bool, std::string, std::string>, std::vector<const Update*>> blocks;
    for (const Update& update : updates(part)) {
      if (stage_of(update) == stage)
        blocks[{!update.reg->initial, update.enable, update.clear}].push_back(&update);
    }
    std::string text;
    for (const auto& [key, block] : blocks) text += '\n' + always_block(block);
    return text;
  }

  std::string register_declarations(Part part) const {
    std::string text;
    for (const Update& update : updates(part)) {
      const NodeId id = update.reg->value;
      if (is_module_port(id)) continue;
      text +=
          comment_lines(nodes_[id].comment, 2) + fmt::format("  reg {}{};\n", type(id), name(id));
    }
    return text;
  }

  std::string logic(Part part, int stage, Quotes& quotes) const {
    std::string text;
    bool is_set_off = false;  // the line before, by a comment of its own
    for (const Assignment& each : assignments(part)) {
      const NodeId id = each.signal;
      const bool is_node = id != circuit::no_node;
      if ((is_node ? nodes_[id].stage : interface_.latency) != stage) continue;
      const std::string comment = quotes.lines(each.comment);
      if ((!comment.empty() || is_set_off) && !text.empty()) text += '\n';
      is_set_off = !each.comment.empty();
      const bool is_declared = !is_node || is_module_port(id) || is_link(id);
      text += comment + statement_lines(
                            fmt::format("{}{} =\n{};", is_declared ? "assign " : "wire " + type(id),
                                        is_node ? name(id) : each.port, each.expression),
                            2);
    }
    return text;
  }

  // Of registers that are alike in their reset, their enable and what clears them.
  std::string always_block(const std::vector<const Update*>& block) const {
    const bool has_reset = block[0]->reg->initial.has_value();
    std::string initial, next;
    for (const Update* update : block) {
      const circuit::Node& node = nodes_[update->reg->value];
      const std::string target = name(update->reg->value) + " <= ";
      next += statement_lines(target + update->next + ";", has_reset ? 6 : 4);
      if (!has_reset) continue;
      initial += statement_lines(
          target + verilog_literal(*update->reg->initial, node.width, node.is_signed) + ";", 6);
    }
    const std::string enable = block[0]->enable.empty() ? "" : "if (" + block[0]->enable + ") ";
    if (!has_reset) return fmt::format("  always @(posedge clk) {}begin\n{}  end\n", enable, next);
    std::string resets = interface_.reset.asserted();
    if (!block[0]->clear.empty())
      resets += fmt::format(" || ({} && {})", block[0]->enable, block[0]->clear);
    return fmt::format(
        "  always @{} begin\n    if ({}) begin\n{}    end else {}begin\n{}    end\n  end\n",
        interface_.reset.events(), resets, initial, enable, next);
  }

  std::vector<std::string> unused_controls() const {
    std::vector<std::string> unused;
    const auto& all = netlist_.updates;
    if (std::all_of(all.begin(), all.end(), [](const auto& some) { return some.empty(); })) {
      unused.emplace_back("clk");
    }
    const auto needs_reset = [&](const Submodule& sub) { return resets(sub.part); };
    if (!resets(Part::top) && std::none_of(submodules.begin(), submodules.end(), needs_reset)) {
      unused.push_back(interface_.reset.port());
    }
    const auto is_step = [&](NodeId id) { return nodes_[id].op == circuit::Op::step; };
    if (std::none_of(signals_.begin(), signals_.end(), is_step)) unused.emplace_back("step");
    return unused;
  }

  // Linters pass over a signal whose name says that it is unused, and synthesis removes it.
  std::string sink(Part part) const {
    std::vector<std::string> unused =
        part == Part::top ? unused_controls() : std::vector<std::string>();
    for (const NodeId id : signals_) {
      const bool is_own = nodes_[id].part == part;
      if (!is_own && !netlist_.signals.is_read(id, part)) continue;
      const bool is_input =
          nodes_[id].op == circuit::Op::input || nodes_[id].op == circuit::Op::step;
      const bool leaves = (is_own || part == Part::top) &&
                          (is_read_by_other_submodule(id) ||
                           (is_own ? is_module_port(id) && !is_input : netlist_.is_port[id]));
      if (leaves) continue;
      for (std::string& slice : netlist_.signals.unread(id, part))
        unused.push_back(std::move(slice));
    }
    if (unused.empty()) return {};
    std::string list = "1'b0";
    for (const std::string& slice : unused) list += ", " + slice;
    return "  // Bits that this module has no use for.\n" +
           statement_lines(fmt::format("wire {} = &{{{}}};", sink_, list), 2);
  }

  const circuit::Circuit& circuit_;
  const std::vector<circuit::Node>& nodes_;
  const Interface& interface_;
  const spec::Spec& spec_;
  Netlist netlist_;
  std::vector<NodeId> signals_;
  std::string sink_;
};

}  // namespace

std::vector<VerilogModule> write_verilog(const circuit::Circuit& circuit,
                                         const Interface& interface, const spec::Spec& spec,
                                         const std::string& purpose) {
  return ModuleWriter(circuit, interface, spec).write(purpose);
}

}  // namespace stator::emit
