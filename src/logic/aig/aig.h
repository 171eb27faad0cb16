// And-inverter graphs, numbered as in AIGER: a literal is twice its node, plus one if negated.
// Node 0 is false; the inputs, the latches and the gates follow in that order.
#pragma once

#include <string>
#include <vector>

namespace stator::game {

struct Aig {
  using Literal = unsigned;
  struct Latch {  // false after reset
    std::string name;
    Literal next = 0;
  };
  struct Output {
    std::string name;
    Literal value = 0;
  };
  struct Gate {  // reads earlier nodes only
    Literal left = 0, right = 0;
  };

  std::vector<std::string> inputs;
  std::vector<Latch> latches;
  std::vector<Gate> gates;
  std::vector<Output> outputs;

  static Literal input_literal(std::size_t index) { return 2 * (1 + index); }
  Literal latch_literal(std::size_t index) const { return input_literal(inputs.size() + index); }
  Literal gate_literal(std::size_t index) const { return latch_literal(latches.size() + index); }
};

std::string to_aiger(const Aig& aig);  // ASCII, with names
std::string to_binary_aiger(const Aig& aig);
Aig parse_aiger(const std::string& text);  // ASCII or binary

// One graph from several. Inputs of one name are one input, and outputs keep their order.
Aig merge(const std::vector<Aig>& parts);

// As merge, but an input that has the name of an earlier part's output reads that output.
Aig chain(const std::vector<Aig>& parts);

// Only the outputs with these names, in this order; one that is missing is false.
Aig with_outputs(Aig aig, const std::vector<std::string>& names);

// Without the latches and gates that no output needs.
Aig sweep(const Aig& aig);

// For each output, whether it reads each input through gates alone.
std::vector<std::vector<bool>> inputs_read(const Aig& aig);

// A smaller graph with the same inputs, outputs and behaviour from reset, by ABC. No output comes
// to read, through gates alone, an input that it did not read before.
Aig optimize(const Aig& aig);

}  // namespace stator::game
