#include "backend/emit/c_step.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/emit/layout.h"
#include "backend/emit/names.h"
#include "backend/emit/naming.h"

namespace stator::emit {
namespace {

bool is_wide(const circuit::Node& node) { return node.width > (node.is_signed ? 64 : 63); }

int limbs_of(const circuit::Node& node) { return is_wide(node) ? node.width / 32 + 1 : 2; }

int field_limbs(int width) { return (width + 31) / 32; }

std::string c_integer_type(int width, bool is_signed) {
  int size = 8;
  while (size < width) size *= 2;
  return fmt::format("{}int{}_t", is_signed ? "" : "u", size);
}

std::string c_literal(const Integer& value) {
  if (value == -power_of_two(63)) return "INT64_MIN";
  if (abs(value) < 32768) return value < 0 ? "(" + value.get_str() + ")" : value.get_str();
  return fmt::format("{}INT64_C({})", value >= power_of_two(63) ? "U" : "", value.get_str());
}

std::string c_limb(const Integer& value, int index) {
  return "0x" + circuit::wrap(value >> (32 * index), 32, false).get_str(16) + "u";
}

class StepWriter {
 public:
  StepWriter(const circuit::Circuit& circuit, const Interface& interface,
             const std::vector<std::string>& state_fields)
      : circuit_(circuit),
        nodes_(circuit.nodes),
        interface_(interface),
        stems_(suggest_names(circuit)),
        words_(nodes_.size()),
        arrays_(nodes_.size()),
        fields_(nodes_.size()),
        is_read_(nodes_.size()) {
    for (std::size_t i = 0; i < circuit.ports.size(); ++i) {
      if (interface.ports[i].is_output()) continue;
      fields_[circuit.ports[i].node] = "in->" + interface.ports[i].port;
    }
    for (std::size_t i = 0; i < circuit.registers.size(); ++i) {
      fields_[circuit.registers[i].value] = "state->" + state_fields[i];
      is_read_[circuit.registers[i].next] = true;
    }
    for (const Node& node : nodes_) {
      for (const NodeId arg : node.args) is_read_[arg] = true;
    }
    for (const NodeId id : circuit::outputs_of(circuit)) is_read_[id] = true;
    for (const char* parameter : {"state", "in", "out"}) namer_.reserve(parameter);
  }

  std::string write() {
    for (NodeId id = 0; id < static_cast<NodeId>(nodes_.size()); ++id) {
      if (is_read_[id]) define(id);
    }
    for (std::size_t i = 0; i < circuit_.ports.size(); ++i) {
      const NodeId id = circuit_.ports[i].node;
      if (interface_.ports[i].is_output())
        store("out->" + interface_.ports[i].port, nodes_[id], id);
    }
    store("out->env_fault", nodes_[circuit_.env_fault], circuit_.env_fault);
    if (interface_.finite) store("out->finished", nodes_[circuit_.finished], circuit_.finished);
    for (const circuit::Register& reg : circuit_.registers) {
      store(fields_[reg.value], nodes_[reg.value], reg.next);
    }
    return std::move(text_);
  }

 private:
  using Node = circuit::Node;
  using NodeId = circuit::NodeId;
  using Op = circuit::Op;

  void line(const std::string& statement) { text_ += statement_lines(statement, 2); }

  std::string call(const char* function, const std::string& arguments) const {
    return fmt::format("{}_{}({})", interface_.top, function, arguments);
  }

  std::string wrapped(const std::string& bits, const Node& shape) const {
    return call(shape.is_signed ? "signed" : "unsigned", fmt::format("{}, {}", bits, shape.width));
  }

  // A value that is not wide.
  std::string word(NodeId id) const {
    if (nodes_[id].op == Op::step) return "1";
    return nodes_[id].op == Op::constant ? c_literal(nodes_[id].lo) : words_[id];
  }

  // The names that start with the top's belong to the model's functions and types.
  std::string local(const std::string& stem) {
    const std::string name = legal_name(stem);
    const bool may_clash = (name + "_").starts_with(interface_.top + "_");
    return namer_.fresh(may_clash ? (name[0] == 'v' ? "w_" : "v_") + name : name);
  }

  std::string low_bits(NodeId id) {
    return is_wide(nodes_[id]) ? call("low_word", array(id)) : "(uint64_t)" + word(id);
  }

  // The limbs of any value, which are made when they are first needed.
  std::string array(NodeId id) {
    const Node& node = nodes_[id];
    std::string& name = arrays_[id];
    if (!name.empty()) return name;
    name = local(is_wide(node) ? stems_[id] : stems_[id] + "_limbs");
    if (node.op == Op::constant) {
      std::string list = c_limb(node.lo, 0);
      for (int i = 1; i < limbs_of(node); ++i) list += ", " + c_limb(node.lo, i);
      line(fmt::format("const uint32_t {}[] = {{{}}};", name, list));
    } else {
      line(fmt::format("uint32_t {}[{}];", name, limbs_of(node)));
      if (!is_wide(node)) line(call("widen", name + ", " + low_bits(id)) + ";");
    }
    return name;
  }

  std::string sized(NodeId id) { return fmt::format("{}, {}", array(id), limbs_of(nodes_[id])); }

  void define(NodeId id) {
    const Node& node = nodes_[id];
    if (node.op == Op::constant || node.op == Op::step) return;
    if (name_from_term(node.comment) != stems_[id]) text_ += comment_lines(node.comment, 2);
    const bool reads_wide = std::any_of(node.args.begin(), node.args.end(),
                                        [&](NodeId arg) { return is_wide(nodes_[arg]); });
    if (!is_wide(node)) {
      const std::string value = reads_wide ? word_from_wide(id) : word_operation(id);
      words_[id] = local(stems_[id]);
      return line(fmt::format("const int64_t {} = {};", words_[id], value));
    }
    const std::string result = sized(id);
    wide_operation(id, array(id), result);
    line(call("wrap", fmt::format("{}, {}, {:d}", result, node.width, node.is_signed)) + ";");
  }

  // Whether the operation needs no wrapping, whatever the patterns of its arguments.
  bool always_fits(const Node& node) const {
    std::vector<circuit::Interval> args;
    for (const NodeId id : node.args) {
      const Node& arg = nodes_[id];
      args.push_back(arg.op == Op::constant ? circuit::Interval{arg.lo, arg.lo}
                                            : circuit::interval_of(arg.width, arg.is_signed));
    }
    return circuit::interval_of(node.width, node.is_signed).contains(interval_of(node, args));
  }

  std::string word_operation(NodeId id) {
    const Node& node = nodes_[id];
    if (circuit::is_leaf(node.op)) return wrapped("(uint64_t)" + fields_[id], node);
    const auto joined = [&](const char* separator) {
      std::string list;
      for (const NodeId arg : node.args) list += (list.empty() ? "" : separator) + word(arg);
      return list;
    };
    const auto exact = [&](const std::string& value) {
      return always_fits(node) ? value : wrapped("(uint64_t)(" + value + ")", node);
    };
    switch (node.op) {
      case Op::not_: return word(node.args[0]) + " ^ 1";
      case Op::and_: return joined(" & ");
      case Op::or_: return joined(" | ");
      case Op::xor_: return joined(" ^ ");
      case Op::less: return joined(" < ");
      case Op::equal: return joined(" == ");
      case Op::resize: return exact(word(node.args[0]));
      case Op::mux:
        return exact(fmt::format("{} ? {} : {}", word(node.args[0]), word(node.args[1]),
                                 word(node.args[2])));
      case Op::shift_right:
        return exact(call("shift_right",
                          fmt::format("{}, {}", word(node.args[0]), std::min(node.amount, 63))));
      case Op::add: return always_fits(node) ? joined(" + ") : modular_operation(node);
      case Op::subtract: return always_fits(node) ? joined(" - ") : modular_operation(node);
      case Op::multiply: return always_fits(node) ? joined(" * ") : modular_operation(node);
      default: return modular_operation(node);
    }
  }

  // An operation whose low bits follow from the low bits of its arguments.
  std::string modular_operation(const Node& node) {
    std::vector<std::string> args;
    for (const NodeId arg : node.args) args.push_back(low_bits(arg));
    const std::string shifted = fmt::format("{} << {}", args[0], node.amount);
    switch (node.op) {
      case Op::add: return wrapped(args[0] + " + " + args[1], node);
      case Op::subtract: return wrapped(args[0] + " - " + args[1], node);
      case Op::multiply: return wrapped(args[0] + " * " + args[1], node);
      case Op::mux: return wrapped(word(node.args[0]) + " ? " + args[1] + " : " + args[2], node);
      case Op::shift_left: return wrapped(shifted, node);
      case Op::concat: {
        const Integer mask = power_of_two(node.amount) - 1;
        return wrapped(fmt::format("{} | ({} & 0x{}u)", shifted, args[1], mask.get_str(16)), node);
      }
      default: return wrapped(args[0], node);
    }
  }

  std::string word_from_wide(NodeId id) {
    const Node& node = nodes_[id];
    if (node.op != Op::less && node.op != Op::equal && node.op != Op::shift_right) {
      return modular_operation(node);
    }
    const std::string first = sized(node.args[0]);
    if (node.op != Op::shift_right) {
      return call("compare", first + ", " + sized(node.args[1])) +
             (node.op == Op::less ? " < 0" : " == 0");
    }
    const std::string shifted = local("shifted");
    line(fmt::format("uint32_t {}[2];", shifted));
    line(call("shift", fmt::format("{}, 2, {}, {}", shifted, first, node.amount)) + ";");
    return wrapped(call("low_word", shifted), node);
  }

  void wide_operation(NodeId id, const std::string& name, const std::string& result) {
    const Node& node = nodes_[id];
    std::vector<std::string> args;
    for (const NodeId arg : node.args) {
      args.push_back(node.op == Op::mux && args.empty() ? word(arg) : sized(arg));
    }
    const auto shift = [&](const std::string& source, int amount) {
      return call("shift", fmt::format("{}, {}, {}", result, source, amount)) + ";";
    };
    switch (node.op) {
      case Op::input:
      case Op::state:
        if (node.width == 64) return line(call("widen", name + ", " + fields_[id]) + ";");
        return line(shift(fmt::format("{}, {}", fields_[id], field_limbs(node.width)), 0));
      case Op::mux:
        line("if (" + args[0] + ") " + shift(args[1], 0));
        return line("else " + shift(args[2], 0));
      case Op::add:
      case Op::subtract:
        return line(call("add", fmt::format("{}, {}, {}, {:d}", result, args[0], args[1],
                                            node.op == Op::subtract)) +
                    ";");
      case Op::multiply:
        return line(call("multiply", result + ", " + args[0] + ", " + args[1]) + ";");
      case Op::concat:
        line(shift(args[0], -node.amount));
        return line(call("insert", fmt::format("{}, {}, {}", name, args[1], node.amount)) + ";");
      default: return line(shift(args[0], node.op == Op::shift_left ? -node.amount : node.amount));
    }
  }

  // Gives the field `target` the low bits of a value.
  void store(const std::string& target, const Node& shape, NodeId id) {
    const bool fits = nodes_[id].width == shape.width && nodes_[id].is_signed == shape.is_signed;
    if (shape.width > 64) {
      const std::string field = fmt::format("{}, {}", target, field_limbs(shape.width));
      line(call("shift", field + ", " + sized(id) + ", 0") + ";");
      if (!fits)
        line(call("wrap", fmt::format("{}, {}, {:d}", field, shape.width, shape.is_signed)) + ";");
      return;
    }
    const std::string value = is_wide(shape) ? low_bits(id)
                              : fits         ? word(id)
                                             : wrapped(low_bits(id), shape);
    line(fmt::format("{} = ({}){};", target, c_integer_type(shape.width, shape.is_signed), value));
  }

  const circuit::Circuit& circuit_;
  const std::vector<Node>& nodes_;
  const Interface& interface_;
  Namer namer_;
  std::vector<std::string> stems_, words_, arrays_;  // the last two are local variables
  std::vector<std::string> fields_;                  // where each input and register is read from
  std::vector<bool> is_read_;
  std::string text_;
};

}  // namespace

std::string c_field(const std::string& name, int width, bool is_signed) {
  if (width > 64) return fmt::format("uint32_t {}[{}];", name, field_limbs(width));
  return fmt::format("{} {};", c_integer_type(width, is_signed), name);
}

std::string c_set_constant(const std::string& target, const Integer& value, int width,
                           bool is_signed) {
  const Integer number = circuit::wrap(value, width, is_signed);
  if (width <= 64) return fmt::format("  {} = {};\n", target, c_literal(number));
  std::string text;
  for (int i = 0; i < field_limbs(width); ++i) {
    text += fmt::format("  {}[{}] = {};\n", target, i, c_limb(number, i));
  }
  return text;
}

bool needs_wide_runtime(const circuit::Circuit& circuit) {
  return std::any_of(circuit.nodes.begin(), circuit.nodes.end(), is_wide);
}

std::string c_step_body(const circuit::Circuit& circuit, const Interface& interface,
                        const std::vector<std::string>& state_fields) {
  return StepWriter(circuit, interface, state_fields).write();
}

}  // namespace stator::emit
