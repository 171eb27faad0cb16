// The named signals of the Verilog, and words as the bits of those signals. Shifts, slices and
// extensions need no signal of their own: they are written out where they are read.
#pragma once

#include <array>
#include <string>
#include <unordered_map>
#include <vector>

#include "backend/circuit/circuit.h"

namespace stator::emit {

constexpr std::size_t part_count = 4;

// A bit of a signal, or with no signal, the constant `index`.
struct Bit {
  circuit::NodeId signal = circuit::no_node;
  int index = 0;

  bool operator==(const Bit& other) const = default;
};

using Bits = std::vector<Bit>;  // least significant first

class Signals {
 public:
  explicit Signals(const circuit::Circuit& circuit)
      : nodes_(circuit.nodes), names_(nodes_.size()), reads_(nodes_.size()) {}

  void declare(circuit::NodeId id, std::string name) { names_[id] = std::move(name); }
  bool is_signal(circuit::NodeId id) const { return !names_[id].empty(); }
  const std::string& name(circuit::NodeId id) const { return names_[id]; }

  // Works out the bits of a wiring node, whose arguments are signals, constants or wiring.
  void connect(circuit::NodeId id);
  // The low `width` bits of such a node, extended by its sign if it has fewer.
  Bits bits(circuit::NodeId id, int width) const;
  // Whether they are all of one signal, and that is declared signed.
  bool is_signed_signal(const Bits& bits) const;

  // As an operand, such as "{x[7], x}". It notes that the module `reader` reads them.
  std::string read(const Bits& bits, circuit::Part reader);

  bool is_read(circuit::NodeId id, circuit::Part reader) const;
  // The slices of a signal that the module does not read.
  std::vector<std::string> unread(circuit::NodeId id, circuit::Part reader) const;

 private:
  std::string slice(circuit::NodeId id, int high, int low) const;

  const std::vector<circuit::Node>& nodes_;
  std::vector<std::string> names_;
  std::unordered_map<circuit::NodeId, Bits> wiring_;
  std::vector<std::array<std::vector<bool>, part_count>> reads_;
};

}  // namespace stator::emit
