// The AIGER format (Biere, "The AIGER And-Inverter Graph Format", 2007), in ASCII and in binary.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <string_view>
#include <unordered_map>

#include "logic/aig/aig.h"
#include "support/diagnostic.h"

namespace stator::game {
namespace {

std::string aiger_header(const char* magic, const Aig& aig) {
  return fmt::format("{} {} {} {} {} {}\n", magic, aig.gate_literal(aig.gates.size()) / 2 - 1,
                     aig.inputs.size(), aig.latches.size(), aig.outputs.size(), aig.gates.size());
}

std::string aiger_symbols(const Aig& aig) {
  std::string text;
  const auto add = [&](char kind, std::size_t index, const std::string& name) {
    if (!name.empty()) text += fmt::format("{}{} {}\n", kind, index, name);
  };
  for (std::size_t i = 0; i < aig.inputs.size(); ++i) add('i', i, aig.inputs[i]);
  for (std::size_t i = 0; i < aig.latches.size(); ++i) add('l', i, aig.latches[i].name);
  for (std::size_t i = 0; i < aig.outputs.size(); ++i) add('o', i, aig.outputs[i].name);
  return text;
}

void append_delta(std::string& text, unsigned delta) {
  for (; delta >= 0x80; delta >>= 7) text += static_cast<char>(delta | 0x80);
  text += static_cast<char>(delta);
}

void expect_aiger(bool holds, const char* fault) {
  if (!holds) throw Error(Status::bad_input, fmt::format("malformed AIGER: {}", fault));
}

class AigerParser {
 public:
  explicit AigerParser(std::string_view text) : rest_(text) {}

  Aig parse() {
    const bool binary = rest_.starts_with("aig ");
    expect_aiger(binary || rest_.starts_with("aag "), "it starts with neither 'aag' nor 'aig'");
    rest_.remove_prefix(4);
    const std::vector<unsigned> counts = numbers(5);
    constexpr unsigned most_inputs = 1U << 20;
    expect_aiger(counts[1] <= most_inputs &&
                     std::max({counts[2], counts[3], counts[4]}) <= rest_.size() &&
                     std::all_of(counts.begin() + 5, counts.end(), std::logical_not<>()),
                 "its header does not fit the file");
    aig_.inputs.resize(counts[1]);
    aig_.latches.resize(counts[2]);
    aig_.outputs.resize(counts[3]);
    read_ports(binary);
    read_gates(counts[4], binary);
    for (Aig::Latch& latch : aig_.latches) latch.next = resolve(latch.next);
    for (Aig::Output& output : aig_.outputs) output.value = resolve(output.value);
    read_symbols();
    return aig_;
  }

 private:
  std::string_view line() {
    const std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(text.size() + 1, rest_.size()));
    return text;
  }

  std::vector<unsigned> numbers(std::size_t at_least) {
    const std::string_view text = line();
    std::vector<unsigned> values;
    for (const char* at = text.begin(); at < text.end();) {
      const auto parsed = std::from_chars(at, text.end(), values.emplace_back());
      expect_aiger(parsed.ec == std::errc(), "a number is expected");
      at = parsed.ptr == text.end() ? parsed.ptr : parsed.ptr + 1;
    }
    expect_aiger(values.size() >= at_least, "a line is too short");
    return values;
  }

  unsigned delta() {
    unsigned value = 0;
    for (int shift = 0;; shift += 7) {
      expect_aiger(!rest_.empty() && shift < 32, "a gate is cut short");
      const auto byte = static_cast<unsigned char>(rest_.front());
      rest_.remove_prefix(1);
      value |= (byte & 0x7FU) << shift;
      if (byte < 0x80) return value;
    }
  }

  void read_ports(bool binary) {
    for (std::size_t i = 0; i < aig_.inputs.size(); ++i) {
      const Aig::Literal literal = Aig::input_literal(i);
      nodes_[(binary ? literal : numbers(1)[0]) / 2] = literal;
    }
    for (std::size_t i = 0; i < aig_.latches.size(); ++i) {
      std::vector<unsigned> fields = numbers(binary ? 1 : 2);
      if (binary) fields.insert(fields.begin(), aig_.latch_literal(i));
      const unsigned reset = fields.size() > 2 ? fields[2] : 0;
      expect_aiger(reset <= 1, "a latch has no reset value");
      // A latch that resets to true is stored inverted.
      nodes_[fields[0] / 2] = aig_.latch_literal(i) ^ reset;
      aig_.latches[i].next = fields[1] ^ reset;
    }
    for (Aig::Output& output : aig_.outputs) output.value = numbers(1)[0];
  }

  void read_gates(std::size_t count, bool binary) {
    std::vector<unsigned> order;
    for (std::size_t i = 0; i < count; ++i) {
      std::vector<unsigned> fields = binary ? std::vector{aig_.gate_literal(i)} : numbers(3);
      while (fields.size() < 3) fields.push_back(fields.back() - delta());
      definitions_[fields[0] / 2] = {fields[1], fields[2]};
      order.push_back(fields[0]);
    }
    for (const unsigned literal : order) resolve(literal);
  }

  // ASCII files may list gates in any order.
  Aig::Literal resolve(unsigned literal) {
    const auto known = [&](unsigned operand) { return nodes_.at(operand / 2) ^ (operand & 1); };
    std::vector<unsigned> path;
    if (!nodes_.contains(literal / 2)) path.push_back(literal / 2);
    while (!path.empty()) {
      expect_aiger(definitions_.contains(path.back()), "a literal is not defined");
      expect_aiger(path.size() <= definitions_.size(), "its gates form a cycle");
      const Aig::Gate gate = definitions_.at(path.back());
      if (!nodes_.contains(gate.left / 2)) {
        path.push_back(gate.left / 2);
      } else if (!nodes_.contains(gate.right / 2)) {
        path.push_back(gate.right / 2);
      } else {
        nodes_[path.back()] = aig_.gate_literal(aig_.gates.size());
        aig_.gates.push_back({known(gate.left), known(gate.right)});
        path.pop_back();
      }
    }
    return known(literal);
  }

  void read_symbols() {
    while (!rest_.empty() && rest_.front() != 'c') {
      const std::string_view text = line();
      if (text.empty()) continue;
      std::size_t index = 0;
      const auto parsed = std::from_chars(text.begin() + 1, text.end(), index);
      expect_aiger(parsed.ec == std::errc() && parsed.ptr != text.end(), "a symbol has no name");
      const std::string name(parsed.ptr + 1, text.end());
      if (text[0] == 'i' && index < aig_.inputs.size()) {
        aig_.inputs[index] = name;
      } else if (text[0] == 'l' && index < aig_.latches.size()) {
        aig_.latches[index].name = name;
      } else {
        expect_aiger(text[0] == 'o' && index < aig_.outputs.size(), "a symbol names nothing");
        aig_.outputs[index].name = name;
      }
    }
  }

  std::string_view rest_;
  Aig aig_;
  std::unordered_map<unsigned, Aig::Literal> nodes_{{0, 0}};  // by the file's node numbers
  std::unordered_map<unsigned, Aig::Gate> definitions_;
};

}  // namespace

std::string to_aiger(const Aig& aig) {
  std::string text = aiger_header("aag", aig);
  for (std::size_t i = 0; i < aig.inputs.size(); ++i) {
    text += fmt::format("{}\n", Aig::input_literal(i));
  }
  for (std::size_t i = 0; i < aig.latches.size(); ++i) {
    text += fmt::format("{} {}\n", aig.latch_literal(i), aig.latches[i].next);
  }
  for (const Aig::Output& output : aig.outputs) text += fmt::format("{}\n", output.value);
  for (std::size_t i = 0; i < aig.gates.size(); ++i) {
    text += fmt::format("{} {} {}\n", aig.gate_literal(i), aig.gates[i].left, aig.gates[i].right);
  }
  return text + aiger_symbols(aig);
}

std::string to_binary_aiger(const Aig& aig) {
  std::string text = aiger_header("aig", aig);
  for (const Aig::Latch& latch : aig.latches) text += fmt::format("{}\n", latch.next);
  for (const Aig::Output& output : aig.outputs) text += fmt::format("{}\n", output.value);
  for (std::size_t i = 0; i < aig.gates.size(); ++i) {
    const auto [low, high] = std::minmax(aig.gates[i].left, aig.gates[i].right);
    append_delta(text, aig.gate_literal(i) - high);
    append_delta(text, high - low);
  }
  return text + aiger_symbols(aig);
}

Aig parse_aiger(const std::string& text) { return AigerParser(text).parse(); }

}  // namespace stator::game
