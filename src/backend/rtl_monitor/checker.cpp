#include "backend/rtl_monitor/checker.h"

#include <fmt/core.h>

#include "backend/circuit/trim.h"
#include "backend/emit/names.h"
#include "backend/emit/verilog.h"
#include "backend/lowering/lower.h"
#include "backend/rtl_monitor/flags.h"
#include "support/limits.h"

namespace stator::rtl_monitor {
namespace {

using circuit::Circuit;
using circuit::NodeId;

NodeId append(Circuit& circuit, circuit::Node node) {
  circuit.nodes.push_back(std::move(node));
  return static_cast<NodeId>(circuit.nodes.size()) - 1;
}

// Makes the input `id` the end of a shift register, and returns the input that feeds it.
NodeId delay_input(Circuit& circuit, NodeId id, int cycles) {
  const circuit::Node input = circuit.nodes[id];
  const bool is_step = input.op == circuit::Op::step;
  for (int age = cycles; age > 0; --age) {
    circuit.nodes[id].op = circuit::Op::state;
    circuit.nodes[id].name = fmt::format("{}_d{}", is_step ? "step" : input.name, age);
    circuit::Register delay{id, append(circuit, input)};
    if (is_step) delay.initial = 0;
    circuit.registers.push_back(delay);
    id = delay.next;
  }
  return id;
}

// The inputs wait until the outputs that answer them arrive.
void align_inputs(Circuit& circuit, const emit::Interface& controller) {
  for (std::size_t i = 0; i < controller.ports.size(); ++i) {
    if (controller.ports[i].is_output()) continue;
    circuit.ports[i].node = delay_input(circuit, circuit.ports[i].node, controller.latency);
  }
  delay_input(circuit, circuit.step_done, controller.latency);
}

// Joins the last `count` ports into one, with the first of them as bit 0.
void gather_flags(Circuit& circuit, int count) {
  NodeId word = circuit.ports.back().node;
  for (int width = 2; width <= count; ++width) {
    circuit.ports.pop_back();
    word = append(circuit, {.op = circuit::Op::concat,
                            .args = {word, circuit.ports.back().node},
                            .amount = 1,
                            .width = width,
                            .hi = power_of_two(width) - 1});
  }
  circuit.ports.back().node = word;
}

emit::Interface interface_for(const emit::Interface& controller, int flag_count) {
  emit::Interface monitor{controller.top + "_monitor", controller.ports, 0, controller.reset};
  emit::Namer namer;
  for (emit::Port& port : monitor.ports) {
    port.role = spec::Role::input;
    namer.reserve(port.port);
  }
  if (controller.finite) monitor.ports.push_back({"finished", "finished"});
  for (const char* name : {"violation", "assumption_broken", "broken"}) {
    monitor.ports.push_back({name, namer.fresh(name), spec::Role::output});
  }
  monitor.ports.back().width = flag_count;
  return monitor;
}

// The comment that opens the file, and the assertions that close the module.
std::string with_notes(std::string text, const emit::Interface& monitor, const Flags& flags) {
  const auto output = monitor.ports.end() - 3;
  std::string notes = fmt::format(
      "// {}: the controller broke a requirement while the assumptions still held.\n"
      "// {}: the environment broke an assumption, or an input left its type.\n",
      output[0].port, output[1].port);
  for (std::size_t i = 0; i < flags.legend.size(); ++i) {
    notes += fmt::format("// {}[{}]: {}\n", output[2].port, i, emit::comment_text(flags.legend[i]));
  }
  text.insert(
      text.rfind("\nendmodule"),
      fmt::format("\n`ifdef FORMAL\n  always @(posedge clk) if ({}{}) assert (!{});\n"
                  "`endif\n",
                  monitor.reset.active_low ? "" : "!", monitor.reset.port(), output[0].port));
  return text.insert(text.find("\n//\n") + 1, "//\n" + notes);
}

}  // namespace

std::string monitor_path(const std::string& top) { return "monitor/" + top + "_monitor.v"; }

std::string write_monitor(const spec::Spec& spec, const emit::Interface& controller) {
  const Stage stage("building the monitor");
  const Flags flags = make_flags(spec, controller.ports);
  Circuit circuit = lowering::lower(flags.design);
  align_inputs(circuit, controller);
  gather_flags(circuit, flags.legend.size());
  circuit.step_done = circuit.env_fault = circuit::no_node;
  for (circuit::Node& node : circuit.nodes) node.part = circuit::Part::top;
  circuit::trim(circuit);
  const emit::Interface monitor = interface_for(controller, flags.legend.size());
  const std::string purpose = fmt::format(
      "Watches the safety requirements of {}. Connect it to the same nets as the controller. A "
      "flag rises in the cycle after the outputs that break a requirement, and stays until reset.",
      controller.top);
  return with_notes(emit::write_verilog(circuit, monitor, spec, purpose).back().text, monitor,
                    flags);
}

}  // namespace stator::rtl_monitor
