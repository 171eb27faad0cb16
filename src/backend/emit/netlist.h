// A circuit as Verilog signals and assignments, before they are set out in modules. Each word
// operation has a wire of its own; conditions and chains of muxes are written where they are read.
#pragma once

#include <string>
#include <vector>

#include "backend/emit/interface.h"
#include "backend/emit/members.h"
#include "backend/emit/names.h"
#include "backend/emit/signals.h"

namespace stator::emit {

struct Assignment {
  circuit::NodeId signal = circuit::no_node;  // none: `port` is assigned, in the top
  std::string port;
  std::string expression;
  std::string comment;
};

struct Update {
  const circuit::Register* reg = nullptr;
  std::string enable;  // or empty
  std::string next;
  std::string clear;  // or empty; in an enabled cycle where it holds, the register is reset
};

struct Netlist {
  Netlist(const circuit::Circuit& circuit, const Interface& interface, const spec::Spec& spec);

  Namer namer;  // one scope for all modules, so a signal has the same name everywhere
  Signals signals;
  Members members;
  std::vector<bool> is_port;  // for each node: its signal is a port of the top
  std::array<std::vector<Assignment>, part_count> assignments;  // each after those that it reads
  std::array<std::vector<Update>, part_count> updates;
};

}  // namespace stator::emit
