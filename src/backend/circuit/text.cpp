#include "backend/circuit/text.h"

#include <algorithm>
#include <array>
#include <iomanip>
#include <memory>
#include <span>
#include <sstream>
#include <string_view>

#include "support/diagnostic.h"

namespace stator::circuit {
namespace {

constexpr std::array<std::string_view, 18> op_words = {
    "constant", "input",    "state",    "step",       "resize",      "not",
    "and",      "or",       "xor",      "less",       "equal",       "mux",
    "add",      "subtract", "multiply", "shift_left", "shift_right", "concat"};
constexpr std::array<std::string_view, 4> part_words = {"top", "partitioner", "controller",
                                                        "provider"};
constexpr std::array<std::string_view, 3> role_words = {"input", "hint", "output"};
constexpr std::array<std::string_view, 2> sign_words = {"unsigned", "signed"};
constexpr int widest_word = 1 << 20;

std::string in_quotes(std::string text) {
  std::replace(text.begin(), text.end(), '\n', ' ');
  std::ostringstream out;
  out << std::quoted(text);
  return out.str();
}

bool has_arity(Op op, std::size_t count) {
  switch (op) {
    case Op::resize:
    case Op::not_:
    case Op::shift_left:
    case Op::shift_right: return count == 1;
    case Op::and_:
    case Op::or_: return count >= 2;
    case Op::mux: return count == 3;
    default: return count == (is_leaf(op) ? 0 : 2);
  }
}

class CircuitReader {
 public:
  CircuitReader(const std::string& text, const std::string& path)
      : file_(std::make_shared<SourceFile>(SourceFile{path, text})), in_(text) {}

  Circuit read() {
    for (std::string word; in_ >> word;) {
      line_start_ = static_cast<std::size_t>(std::max<std::streamoff>(in_.tellg(), 0));
      if (word == "node") {
        read_node();
      } else if (word == "register") {
        read_register();
      } else if (word == "port") {
        read_port();
      } else {
        require(word == "control");
        read_control();
        return std::move(circuit_);
      }
    }
    fail();
  }

 private:
  [[noreturn]] void fail() const {
    throw Error(Status::bad_input, "this circuit is damaged", {file_, line_start_, 0},
                "run 'stator synth' again");
  }

  void require(bool holds) const {
    if (!holds || in_.fail()) fail();
  }

  int number(int lo, int hi) {
    int value = 0;
    in_ >> value;
    require(lo <= value && value <= hi);
    return value;
  }

  std::string text() {
    std::string value;
    in_ >> std::quoted(value);
    require(true);
    return value;
  }

  Integer integer(const std::string& digits) const {
    Integer value;
    require(value.set_str(digits, 10) == 0);
    return value;
  }

  int choice(std::span<const std::string_view> words) {
    const auto found = std::find(words.begin(), words.end(), text());
    require(found != words.end());
    return static_cast<int>(found - words.begin());
  }

  NodeId node_id(NodeId least = 0) {
    return number(least, static_cast<NodeId>(circuit_.nodes.size()) - 1);
  }

  bool is_bit(NodeId id) const {
    return id == no_node || (circuit_.nodes[id].width == 1 && !circuit_.nodes[id].is_signed);
  }

  void read_node() {
    const auto id = static_cast<NodeId>(circuit_.nodes.size());
    number(id, id);
    Node node;
    node.op = static_cast<Op>(choice(op_words));
    for (int count = number(0, id + 3); count > 0; --count) node.args.push_back(node_id());
    node.amount = number(node.op == Op::concat ? 1 : 0, widest_word);
    node.is_signed = choice(sign_words) == 1;
    node.width = number(1, widest_word);
    node.lo = integer(text());
    node.hi = integer(text());
    node.part = static_cast<Part>(choice(part_words));
    node.name = text();
    node.comment = text();
    node.condition = text();
    require(has_arity(node.op, node.args.size()));
    if (node.op >= Op::not_ && node.op <= Op::xor_) {
      for (const NodeId arg : node.args) require(is_bit(arg));
    }
    require(node.op != Op::mux || is_bit(node.args[0]));
    circuit_.nodes.push_back(std::move(node));
  }

  void read_register() {
    Register reg{node_id(), node_id(), node_id(no_node)};
    if (const std::string initial = text(); initial != "none") reg.initial = integer(initial);
    require(circuit_.nodes[reg.value].op == Op::state && is_bit(reg.enable));
    circuit_.registers.push_back(std::move(reg));
  }

  void read_port() {
    Port port{text(), static_cast<spec::Role>(choice(role_words)), node_id()};
    require(port.role == spec::Role::output || circuit_.nodes[port.node].op == Op::input);
    circuit_.ports.push_back(std::move(port));
  }

  void read_control() {
    circuit_.step_done = node_id();
    circuit_.env_fault = node_id();
    circuit_.finished = node_id(no_node);
    require(is_bit(circuit_.step_done) && is_bit(circuit_.env_fault) && is_bit(circuit_.finished));
  }

  std::shared_ptr<const SourceFile> file_;
  std::istringstream in_;
  std::size_t line_start_ = 0;
  Circuit circuit_;
};

}  // namespace

std::string to_text(const Circuit& circuit) {
  std::ostringstream out;
  for (std::size_t id = 0; id < circuit.nodes.size(); ++id) {
    const Node& node = circuit.nodes[id];
    out << "node " << id << ' ' << op_words[static_cast<int>(node.op)] << ' ' << node.args.size();
    for (const NodeId arg : node.args) out << ' ' << arg;
    out << ' ' << node.amount << ' ' << sign_words[node.is_signed] << ' ' << node.width << ' '
        << node.lo.get_str() << ' ' << node.hi.get_str() << ' '
        << part_words[static_cast<int>(node.part)];
    for (const std::string* text : {&node.name, &node.comment, &node.condition}) {
      out << ' ' << (text->empty() ? "\"\"" : in_quotes(*text));
    }
    out << '\n';
  }
  for (const Register& reg : circuit.registers) {
    out << "register " << reg.value << ' ' << reg.next << ' ' << reg.enable << ' '
        << (reg.initial ? reg.initial->get_str() : "none") << '\n';
  }
  for (const Port& port : circuit.ports) {
    out << "port " << in_quotes(port.name) << ' ' << role_words[static_cast<int>(port.role)] << ' '
        << port.node << '\n';
  }
  out << "control " << circuit.step_done << ' ' << circuit.env_fault << ' ' << circuit.finished
      << '\n';
  return out.str();
}

Circuit parse_circuit(const std::string& text, const std::string& path) {
  return CircuitReader(text, path).read();
}

}  // namespace stator::circuit
