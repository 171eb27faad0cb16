// Verilog as Yosys elaborates it: one flat module of word-level cells, with no optimisation.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/diagnostic.h"

namespace stator::netlist {

// One bit: where it comes from, with plain connections followed to their source.
struct Bit {
  enum class Kind {
    zero,
    one,
    undefined,  // x, z, or a net that nothing drives
    input,      // bit `offset` of Netlist::inputs[source]
    cell,       // bit `offset` of the output of Netlist::cells[source]
  };
  Kind kind = Kind::zero;
  int source = 0;
  int offset = 0;

  bool is_constant() const { return kind <= Kind::undefined; }
  bool operator==(const Bit& other) const = default;
};
using Bits = std::vector<Bit>;  // least significant first

struct Cell {
  std::string type;   // Yosys's, as in "$add"
  std::string name;   // of the wire that it drives, if that has one
  std::string place;  // as in "rtl/heater.v:12"
  std::map<std::string, Bits> inputs;
  int width = 0;  // of the output
  bool a_signed = false, b_signed = false;
  bool is_signed = false;  // as its wire is declared; it only picks the form of terms

  // Of a flip-flop.
  bool on_rising_edge = false;
  bool resets_when_high = false;
  Bits reset_value;

  bool is_register() const { return type == "$dff" || type == "$adff"; }
  std::string describe() const;  // as in "'count' (rtl/heater.v:12)"
};

struct Input {
  std::string name;
  int width = 0;
};

struct Netlist {
  std::vector<Input> inputs;
  std::map<std::string, Bits> outputs;
  std::vector<Cell> cells;
  // The first reason why another tool may build another circuit: text outside the accepted subset,
  // or a warning from Yosys. It has Status::unknown.
  std::optional<Error> doubt;
};

// Verilog that Yosys rejects is an Error with Status::bad_input, and a net with several drivers,
// read or not, is one with Status::unknown.
Netlist read_verilog(const std::vector<SourceFile>& sources, const std::string& top);

// The registers and the inputs that reach `bits` through logic alone, each as its bit 0.
Bits sources_of(const Netlist& netlist, const Bits& bits);

}  // namespace stator::netlist
