// The Verilog of a package as a machine that takes one step in each cycle. Reset is run once, from
// a state in which every register is x, so whatever is proved holds after any reset. Then the
// pipeline is undone, and what is left is lifted to terms.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "backend/emit/interface.h"
#include "verify/netlist/retime.h"
#include "verify/netlist/simulator.h"
#include "verify/netlist/words.h"
#include "verify/prove/system.h"

namespace stator::prove {

// One cycle, over some inputs and the design's registers.
struct Cycle {
  Terms numbers;  // on each port of the specification; a formula for a `bool`
  Term step_done, env_fault, finished;
  std::map<std::string, Term> undefined;  // by output port: when it is x
  std::vector<Register> registers;
};

class LiftedDesign {
 public:
  // Throws Status::no if the ports are not the interface's or reset does not work, and
  // Status::unknown if the Verilog is of a kind that the proof does not model.
  LiftedDesign(netlist::Netlist netlist, const emit::Interface& interface);

  // `numbers` has a variable for each input; those for the outputs give only their sorts.
  Cycle cycle(const Terms& numbers, bool is_step);

  // What a register is called in messages.
  std::string describe(Term variable) const { return names_.at(variable); }

 private:
  // A register of the Verilog. The formula `is_unknown` is false if it is never x.
  struct Store {
    int cell = 0;
    Term value, is_unknown;
    netlist::Simulator::Pattern initial;
  };

  void check_ports() const;
  void check_clocks() const;
  std::vector<netlist::Simulator> run_reset() const;
  void declare_stores(const std::vector<netlist::Simulator>& history);
  std::optional<Cycle> lift(const Terms& numbers, bool is_step);

  netlist::Netlist netlist_;
  const emit::Interface& interface_;
  netlist::Retimed retimed_;
  std::map<int, Store> stores_;
  std::map<Term, std::string> names_;
  netlist::Words words_;
};

}  // namespace stator::prove
