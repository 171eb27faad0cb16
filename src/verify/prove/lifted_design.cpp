#include "verify/prove/lifted_design.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/theory/walk.h"
#include "verify/netlist/lift.h"
#include "verify/testers/values.h"

namespace stator::prove {
namespace {

using netlist::Bit;
using netlist::Bits;
using netlist::Cell;
using netlist::Simulator;

Simulator::Pins reset_pins(const emit::Interface& interface, bool is_asserted) {
  return {{interface.reset.port(), is_asserted != interface.reset.active_low ? 1 : 0}};
}

std::vector<std::string> control_outputs(const emit::Interface& interface) {
  std::vector<std::string> names{"step_done", "env_fault"};
  if (interface.finite) names.emplace_back("finished");
  return names;
}

Error not_modelled(const std::string& what) {
  return {Status::unknown,
          "the proof does not model " + what,
          {},
          "use flip-flops on the rising edge of clk, with the one reset"};
}

}  // namespace

LiftedDesign::LiftedDesign(netlist::Netlist netlist, const emit::Interface& interface)
    : netlist_(std::move(netlist)), interface_(interface) {
  check_ports();
  check_clocks();
  const std::vector<Simulator> history = run_reset();
  retimed_ = retime(netlist_, interface.latency, interface.reset.port());
  declare_stores(history);
}

void LiftedDesign::check_ports() const {
  const auto require = [&](const std::string& name, bool is_output, int width) {
    int found = 0;
    if (is_output && netlist_.outputs.contains(name)) found = netlist_.outputs.at(name).size();
    for (const netlist::Input& input : netlist_.inputs) {
      if (!is_output && input.name == name) found = input.width;
    }
    if (found == width) return;
    throw Error(Status::no, fmt::format("the module {} has no {} '{}' of width {}", interface_.top,
                                        is_output ? "output" : "input", name, width));
  };
  for (const std::string& name :
       {std::string("clk"), interface_.reset.port(), std::string("step")}) {
    require(name, false, 1);
  }
  for (const std::string& name : control_outputs(interface_)) require(name, true, 1);
  for (const emit::Port& port : interface_.ports) require(port.port, port.is_output(), port.width);
}

void LiftedDesign::check_clocks() const {
  const Simulator running(netlist_);
  for (const Cell& cell : netlist_.cells) {
    if (!cell.is_register()) continue;
    const Bit clock = cell.inputs.at("CLK")[0];
    if (clock.kind != Bit::Kind::input || netlist_.inputs[clock.source].name != "clk" ||
        !cell.on_rising_edge) {
      throw not_modelled("the clock of " + cell.describe());
    }
    const auto reset = cell.inputs.find("ARST");
    if (reset == cell.inputs.end()) continue;
    if (running.read(reset->second, reset_pins(interface_, false)) !=
        Integer(cell.resets_when_high ? 0 : 1)) {
      throw not_modelled("the asynchronous reset of " + cell.describe());
    }
  }
}

// The state in each cycle after a reset, up to the one that answers the first step.
std::vector<Simulator> LiftedDesign::run_reset() const {
  Simulator simulator(netlist_);
  simulator.tick(reset_pins(interface_, true));
  std::vector<Simulator> history{simulator};
  const Simulator::Pins running = reset_pins(interface_, false);
  for (int cycle = 1; cycle <= interface_.latency; ++cycle) {
    for (const char* port : {"step_done", "env_fault"}) {
      if (simulator.read(netlist_.outputs.at(port), running) == Integer(0)) continue;
      throw Error(Status::no, fmt::format("{} can be high or x in cycle {} after a reset, although "
                                          "the latency is {}",
                                          port, cycle, interface_.latency));
    }
    simulator.tick(running);
    history.push_back(simulator);
  }
  return history;
}

void LiftedDesign::declare_stores(const std::vector<Simulator>& history) {
  for (int index = 0; index < std::ssize(retimed_.origins); ++index) {
    const Cell& cell = retimed_.netlist.cells[index];
    if (!cell.is_register()) continue;
    const netlist::Origin origin = retimed_.origins[index];
    const theory::Range range =
        testers::port_range({.width = cell.width, .is_signed = cell.is_signed});
    const theory::Sort sort = cell.width == 1 ? theory::Sort::boolean : theory::Sort::integer;
    Store store{index, theory::fresh_variable(sort, range), theory::truth(false),
                history[origin.lag].state(origin.cell)};
    if (!store.initial && history[0].state(origin.cell)) {
      throw Error(Status::unknown, "the register " + cell.describe() +
                                       " may change before the first step reaches its stage");
    }
    if (!store.initial) store.is_unknown = theory::fresh_variable(theory::Sort::boolean);
    if (store.initial && store.value.range().hi < Rational(*store.initial)) {
      *store.initial -= power_of_two(cell.width);
    }
    stores_[index] = store;
  }
}

// Most registers are never x, and only one that can take an x gets a second register to say so.
Cycle LiftedDesign::cycle(const Terms& numbers, bool is_step) {
  while (true) {
    if (std::optional<Cycle> lifted = lift(numbers, is_step)) return std::move(*lifted);
  }
}

// Gives nothing if it has found another register that can be x.
std::optional<Cycle> LiftedDesign::lift(const Terms& numbers, bool is_step) {
  const netlist::Netlist& logic = retimed_.netlist;
  std::map<std::string, Term> pins{
      {interface_.reset.port(), theory::truth(interface_.reset.active_low)},
      {"step", theory::truth(is_step)}};
  for (std::size_t i = 0; i < numbers.size(); ++i) pins[interface_.ports[i].port] = numbers[i];
  netlist::Lifter lifter(logic, words_, [&](const Bit& leaf) -> netlist::Leaf {
    if (leaf.kind == Bit::Kind::cell) {
      return {stores_.at(leaf.source).value, stores_.at(leaf.source).is_unknown};
    }
    const std::string& name = logic.inputs[leaf.source].name;
    if (!pins.contains(name)) throw not_modelled("logic that reads the input '" + name + "'");
    return {pins.at(name)};
  });
  const auto read = [&](const Bits& bits, Term like, bool is_signed) {
    return like.sort() == theory::Sort::boolean ? lifter.formula(bits[0])
                                                : lifter.number(bits, is_signed);
  };

  Cycle cycle{
      numbers, lifter.formula(logic.outputs.at("step_done")[0]),
      lifter.formula(logic.outputs.at("env_fault")[0]),
      interface_.finite ? lifter.formula(logic.outputs.at("finished")[0]) : theory::truth(false)};
  std::vector<std::string> outputs = control_outputs(interface_);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const emit::Port& port = interface_.ports[i];
    if (!port.is_output()) continue;
    cycle.numbers[i] = read(logic.outputs.at(port.port), numbers[i], port.is_signed);
    outputs.push_back(port.port);
  }
  for (const std::string& name : outputs) {
    cycle.undefined[name] = lifter.undefined(logic.outputs.at(name));
  }
  bool is_complete = true;
  for (auto& [index, store] : stores_) {
    const Cell& cell = logic.cells[index];
    const Bits& next = cell.inputs.at("D");
    cycle.registers.push_back(
        {store.value, read(next, store.value, cell.is_signed), store.initial.value_or(0)});
    names_[store.value] = cell.describe();
    const Term becomes_unknown = lifter.undefined(next);
    if (!store.is_unknown.is_false()) {
      cycle.registers.push_back({store.is_unknown, becomes_unknown, store.initial ? 0 : 1});
      names_[store.is_unknown] = cell.describe();
    } else if (!becomes_unknown.is_false()) {
      store.is_unknown = theory::fresh_variable(theory::Sort::boolean);
      is_complete = false;
    }
  }
  return is_complete ? std::optional(cycle) : std::nullopt;
}

}  // namespace stator::prove
