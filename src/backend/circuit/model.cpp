#include "backend/circuit/model.h"

#include <algorithm>
#include <cstring>

#include "support/diagnostic.h"

namespace stator::circuit {

using Word = std::int64_t;
using Bits = std::uint64_t;

// One operation over machine words, or with `is_wide` the place of one over exact numbers.
struct Instruction {
  Op op = Op::constant;
  bool is_wide = false;
  NodeId result = 0, a = 0, b = 0, c = 0;
  int amount = 0;
  Bits mask = 0, sign = 0;

  Word wrap(Bits bits) const { return static_cast<Word>(((bits & mask) ^ sign) - sign); }
};

namespace {

bool fits_word(const Node& node) { return node.width < 64 + (node.is_signed ? 1 : 0); }

Instruction instruction_for(const Node& node, NodeId id) {
  Instruction instruction{.op = node.op, .result = id, .amount = node.amount};
  if (fits_word(node)) {
    instruction.mask = ~Bits{0} >> (64 - node.width);
    instruction.sign = node.is_signed ? Bits{1} << (node.width - 1) : 0;
  }
  return instruction;
}

Bits execute(const Instruction& instruction, const Word* words) {
  const Word a = words[instruction.a], b = words[instruction.b];
  const auto x = static_cast<Bits>(a), y = static_cast<Bits>(b);
  switch (instruction.op) {
    case Op::not_: return x ^ 1;
    case Op::and_: return x & y;
    case Op::or_: return x | y;
    case Op::xor_: return x ^ y;
    case Op::less: return a < b;
    case Op::equal: return a == b;
    case Op::mux: return a != 0 ? y : static_cast<Bits>(words[instruction.c]);
    case Op::add: return x + y;
    case Op::subtract: return x - y;
    case Op::multiply: return x * y;
    case Op::shift_left: return x << instruction.amount;
    case Op::shift_right: return static_cast<Bits>(a >> instruction.amount);
    case Op::concat: return x << instruction.amount | (y & ~(~Bits{0} << instruction.amount));
    default: return x;
  }
}

std::size_t words_for(const Node& node) { return fits_word(node) ? 1 : node.width / 64 + 1; }

}  // namespace

struct Model::Machine {
  explicit Machine(const Circuit& source);
  void compile(NodeId id);
  void find_cases();
  void run_wide(NodeId id);

  bool is_narrow(NodeId id) const { return fits_word(circuit.nodes[id]); }
  Integer get(NodeId id) const { return is_narrow(id) ? Integer(words[id]) : wide[id]; }
  void set(NodeId id, const Integer& number);
  void get_words(NodeId id, std::span<Word> out) const;
  void set_words(NodeId id, std::span<const Word> in);

  Circuit circuit;
  std::vector<Instruction> program;
  // The values of the nodes, and after them one slot for what each register will hold next. Those
  // slots are the state, so that the nodes still show the latest step.
  std::vector<Word> words;
  std::vector<Integer> wide;
  std::vector<NodeId> slots;  // for each register
  std::vector<Integer> operands;
  std::vector<std::string> cases;
  std::vector<NodeId> case_muxes;
  std::vector<int> first_case;  // for each node, or -1
};

Model::Machine::Machine(const Circuit& source) : circuit(source) {
  std::vector<Node>& nodes = circuit.nodes;
  // A step starts by loading each register from its slot, and ends by storing into it.
  for (const Register& reg : circuit.registers) {
    const auto slot = static_cast<NodeId>(nodes.size());
    Node store{.op = Op::resize, .args = {reg.next}};
    if (reg.enable != no_node) store = {.op = Op::mux, .args = {reg.enable, reg.next, reg.value}};
    store.width = nodes[reg.value].width;
    store.is_signed = nodes[reg.value].is_signed;
    nodes.push_back(std::move(store));
    nodes[reg.value].op = Op::resize;
    nodes[reg.value].args = {slot};
    slots.push_back(slot);
  }
  words.resize(nodes.size());
  if (!std::all_of(nodes.begin(), nodes.end(), fits_word)) wide.resize(nodes.size());
  for (std::size_t id = 0; id < nodes.size(); ++id) compile(static_cast<NodeId>(id));
  find_cases();
}

void Model::Machine::compile(NodeId id) {
  const Node& node = circuit.nodes[id];
  if (node.op == Op::constant) set(id, node.lo);
  if (node.op == Op::step) set(id, 1);
  if (is_leaf(node.op)) return;
  Instruction instruction = instruction_for(node, id);
  instruction.is_wide = !is_narrow(id) || node.amount >= 64;
  for (const NodeId arg : node.args) instruction.is_wide |= !is_narrow(arg);
  instruction.a = node.args[0];
  instruction.b = node.args[std::min<std::size_t>(1, node.args.size() - 1)];
  instruction.c = node.args.back();
  program.push_back(instruction);
  if (node.op != Op::and_ && node.op != Op::or_) return;
  for (std::size_t i = 2; i < node.args.size(); ++i) {
    instruction.a = id;
    instruction.b = node.args[i];
    program.push_back(instruction);
  }
}

// A case goes by the name of the first output that it serves.
void Model::Machine::find_cases() {
  first_case.assign(circuit.nodes.size(), -1);
  std::vector<bool> seen(circuit.nodes.size());
  for (const Register& reg : circuit.registers) seen[reg.value] = true;
  for (const Port& port : circuit.ports) {
    std::vector<NodeId> pending = {port.node};
    while (!pending.empty()) {
      const NodeId id = pending.back();
      pending.pop_back();
      if (seen[id]) continue;
      seen[id] = true;
      const Node& node = circuit.nodes[id];
      if (node.op == Op::mux && !node.condition.empty()) {
        first_case[id] = static_cast<int>(cases.size());
        case_muxes.push_back(id);
        cases.push_back(port.name + ": " + node.condition);
        cases.push_back(port.name + ": !(" + node.condition + ")");
      }
      pending.insert(pending.end(), node.args.rbegin(), node.args.rend());
    }
  }
}

void Model::Machine::run_wide(NodeId id) {
  const Node& node = circuit.nodes[id];
  operands.resize(node.args.size());
  for (std::size_t i = 0; i < operands.size(); ++i) operands[i] = get(node.args[i]);
  set(id, evaluate(node, operands));
}

void Model::Machine::set(NodeId id, const Integer& number) {
  const Node& node = circuit.nodes[id];
  Integer value = wrap(number, node.width, node.is_signed);
  if (is_narrow(id)) {
    words[id] = value.get_si();
  } else {
    wide[id] = std::move(value);
  }
}

void Model::Machine::get_words(NodeId id, std::span<Word> out) const {
  if (is_narrow(id)) {
    std::fill(out.begin(), out.end(), words[id] < 0 ? -1 : 0);
    out[0] = words[id];
    return;
  }
  const Integer pattern = wrap(wide[id], static_cast<int>(out.size()) * 64, false);
  std::fill(out.begin(), out.end(), 0);
  mpz_export(out.data(), nullptr, -1, sizeof(Word), 0, 0, pattern.get_mpz_t());
}

void Model::Machine::set_words(NodeId id, std::span<const Word> in) {
  if (is_narrow(id)) {
    words[id] = instruction_for(circuit.nodes[id], id).wrap(static_cast<Bits>(in[0]));
    return;
  }
  Integer pattern;
  mpz_import(pattern.get_mpz_t(), in.size(), -1, sizeof(Word), 0, 0, in.data());
  set(id, wrap(pattern, static_cast<int>(in.size()) * 64, true));
}

Model::Model(const Circuit& circuit) : machine_(std::make_unique<Machine>(circuit)) { reset(); }
Model::Model(Model&& other) noexcept = default;
Model& Model::operator=(Model&& other) noexcept = default;
Model::~Model() = default;

void Model::reset() {
  for (std::size_t i = 0; i < machine_->slots.size(); ++i) {
    machine_->set(machine_->slots[i], machine_->circuit.registers[i].initial.value_or(0));
  }
}

void Model::set(std::size_t port, const Integer& number) {
  machine_->set(machine_->circuit.ports[port].node, number);
}

void Model::set_words(std::size_t port, std::span<const Word> words) {
  machine_->set_words(machine_->circuit.ports[port].node, words);
}

void Model::step() {
  Word* const words = machine_->words.data();
  for (const Instruction& instruction : machine_->program) {
    if (instruction.is_wide) [[unlikely]] {
      machine_->run_wide(instruction.result);
    } else {
      words[instruction.result] = instruction.wrap(execute(instruction, words));
    }
  }
}

Integer Model::get(std::size_t port) const {
  return machine_->get(machine_->circuit.ports[port].node);
}

void Model::get_words(std::size_t port, std::span<Word> words) const {
  machine_->get_words(machine_->circuit.ports[port].node, words);
}

bool Model::env_fault() const { return machine_->words[machine_->circuit.env_fault] != 0; }

bool Model::finished() const {
  return machine_->circuit.finished != no_node && machine_->words[machine_->circuit.finished] != 0;
}

Integer Model::value(NodeId node) const { return machine_->get(node); }

std::string Model::state() const {
  std::string bytes;
  std::vector<Word> words;
  for (const NodeId slot : machine_->slots) {
    const Node& node = machine_->circuit.nodes[slot];
    if (node.width <= 8) {
      bytes.push_back(static_cast<char>(machine_->words[slot]));
      continue;
    }
    words.resize(words_for(node));
    machine_->get_words(slot, words);
    bytes.append(reinterpret_cast<const char*>(words.data()), words.size() * sizeof(Word));
  }
  return bytes;
}

void Model::restore(const std::string& state) {
  std::size_t offset = 0;
  std::vector<Word> words;
  for (const NodeId slot : machine_->slots) {
    const Node& node = machine_->circuit.nodes[slot];
    words.resize(words_for(node));
    const std::size_t size = node.width <= 8 ? 1 : words.size() * sizeof(Word);
    ensure(offset + size <= state.size(), "a state belongs to its model");
    if (size == 1) {
      words[0] = static_cast<unsigned char>(state[offset]);
    } else {
      std::memcpy(words.data(), state.data() + offset, size);
    }
    machine_->set_words(slot, words);
    offset += size;
  }
}

std::string Model::controller_state() const {
  const Circuit& circuit = machine_->circuit;
  std::string latches;
  for (std::size_t i = 0; i < circuit.registers.size(); ++i) {
    if (circuit.nodes[circuit.registers[i].value].part != Part::controller) continue;
    latches.push_back(machine_->words[machine_->slots[i]] != 0 ? '1' : '0');
  }
  return latches;
}

const std::vector<std::string>& Model::cases() const { return machine_->cases; }

NodeId Model::case_mux(std::size_t index) const { return machine_->case_muxes[index / 2]; }

void Model::mark_cases(std::vector<bool>& taken) const {
  const Circuit& circuit = machine_->circuit;
  taken.resize(machine_->cases.size());
  if (taken.empty()) return;
  std::vector<bool> observed(circuit.nodes.size());
  for (const Port& port : circuit.ports) observed[port.node] = true;
  for (std::size_t id = observed.size(); id-- > 0;) {
    if (!observed[id]) continue;
    const Node& node = circuit.nodes[id];
    if (node.op != Op::mux) {
      for (const NodeId arg : node.args) observed[arg] = true;
      continue;
    }
    const int arm = machine_->words[node.args[0]] != 0 ? 0 : 1;
    observed[node.args[0]] = observed[node.args[1 + arm]] = true;
    if (machine_->first_case[id] >= 0) taken[machine_->first_case[id] + arm] = true;
  }
}

}  // namespace stator::circuit
