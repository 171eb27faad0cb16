// The word-level circuit, from which the Verilog, the C model and the in-process model all come.
// A node's value is its operation on the exact values of its arguments, wrapped to its width.
// Widths follow from exact ranges, so bits are lost only where nothing reads them, or after a
// fault; and since the wrapping is defined, all three agree even then.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "support/number.h"

namespace stator::circuit {

using NodeId = int;  // an index into Circuit::nodes
constexpr NodeId no_node = -1;

// clang-format off
enum class Op {
  constant,                 // `lo`
  input,                    // of a port
  state,                    // the value of a register
  step,                     // the control input
  resize,                   // args[0]
  not_, and_, or_, xor_,    // of bits; and_ and or_ take two or more
  less, equal,              // of two words of any widths and signs
  mux,                      // args[0] ? args[1] : args[2]
  add, subtract, multiply,
  shift_left, shift_right,  // by `amount`, rounding down
  concat,                   // args[0] * 2^amount + the low `amount` bits of args[1]
};
// clang-format on

// The Verilog module that holds a node.
enum class Part { top, partitioner, controller, provider };

struct Node {
  Op op = Op::constant;
  std::vector<NodeId> args;  // earlier nodes
  int amount = 0;
  int width = 1;
  bool is_signed = false;
  Integer lo, hi;  // hold the value until a fault
  Part part = Part::top;
  int stage = 0;          // of the pipeline
  std::string name;       // a suggestion, or empty; neither legal nor unique
  std::string comment;    // one line
  std::string condition;  // as text, if this is a mux between the cases of a Skolem function
};

// In a cycle where `enable` holds, the `state` node `value` takes the low bits of `next`.
struct Register {
  NodeId value = no_node;
  NodeId next = no_node;
  NodeId enable = no_node;         // none: in every cycle
  std::optional<Integer> initial;  // none: reset leaves it alone
};

// One for each variable of the specification, in order. The node has the port's width and sign.
struct Port {
  std::string name;
  spec::Role role = spec::Role::input;
  NodeId node = no_node;
};

struct Circuit {
  std::vector<Node> nodes;
  std::vector<Register> registers;
  std::vector<Port> ports;
  NodeId step_done = no_node;
  NodeId env_fault = no_node;
  NodeId finished = no_node;  // none unless the semantics is finite
};

// Ends included.
struct Interval {
  Integer lo, hi;

  bool contains(const Interval& other) const { return lo <= other.lo && other.hi <= hi; }
};

// All the values of a word.
Interval interval_of(int width, bool is_signed);

// Holds the result of an operation, before wrapping, on arguments from these intervals.
Interval interval_of(const Node& node, const std::vector<Interval>& args);

// The low `width` bits of `value`, read as signed or not.
Integer wrap(const Integer& value, int width, bool is_signed);

// The value of an operation, given the values of its arguments in order.
Integer evaluate(const Node& node, const std::vector<Integer>& args);

// Whether the node has no arguments.
bool is_leaf(Op op);

// Whether the operation only selects and rearranges bits, and so costs no logic.
bool is_wiring(Op op);

// The nodes that the outside sees: the output ports and the control outputs.
std::vector<NodeId> outputs_of(const Circuit& circuit);

// Replaces every reference to a node from the ports, the control outputs and the registers.
void renumber_roots(Circuit& circuit, const std::vector<NodeId>& new_ids);

}  // namespace stator::circuit
