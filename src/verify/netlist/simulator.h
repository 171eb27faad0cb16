// Runs a netlist cycle by cycle on values that are either known or x.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/number.h"
#include "verify/netlist/netlist.h"

namespace stator::netlist {

class Simulator {
 public:
  using Pattern = std::optional<Integer>;       // the bits, read as unsigned; nothing for x
  using Pins = std::map<std::string, Integer>;  // an input that is left out is x

  // Every register starts as x. The netlist must outlive it.
  explicit Simulator(const Netlist& netlist) : netlist_(netlist), state_(netlist.cells.size()) {}

  const Pattern& state(int cell) const { return state_[cell]; }
  Pattern read(const Bits& bits, const Pins& pins) const;

  // One rising edge, for every register.
  void tick(const Pins& pins);

 private:
  const Netlist& netlist_;
  std::vector<Pattern> state_;
};

}  // namespace stator::netlist
