#include "backend/delivery/module.h"

#include <fmt/core.h>

#include <algorithm>

namespace stator::delivery {

Module controller_module(const package::Package& package) {
  const emit::Interface& interface = package.manifest;
  const emit::ResetStyle reset = interface.reset;
  Module module{interface.top};
  const auto control = [&](const std::string& name, bool is_output, const std::string& comment) {
    module.pins.push_back({name, is_output, 1, false, comment});
  };
  control("clk", false, "rising edge");
  control(reset.port(), false,
          fmt::format("{}synchronous, active {}", reset.asynchronous ? "a" : "",
                      reset.active_low ? "low" : "high"));
  control("step", false, "this cycle's inputs are a step; while low, the state holds");
  control("step_done", true, "this cycle's outputs answer a step");
  control("env_fault", true, "an input has broken its range or an assumption, since reset");
  if (interface.finite) control("finished", true, "the trace so far meets the specification");
  for (std::size_t i = 0; i < interface.ports.size(); ++i) {
    const emit::Port& port = interface.ports[i];
    module.pins.push_back({port.port, port.is_output(), port.width, port.is_signed,
                           emit::describe_port(port, package.spec.variables[i])});
  }
  return module;
}

std::string declaration(const Module& module) {
  std::size_t type_column = 0, name_column = 0;
  for (const Pin& pin : module.pins) {
    type_column = std::max(type_column, emit::verilog_type(pin.width, pin.is_signed).size());
    name_column = std::max(name_column, pin.name.size() + 1);
  }
  std::string text = "module " + module.name + " (\n";
  for (const Pin& pin : module.pins) {
    std::string item = pin.name + (&pin == &module.pins.back() ? "" : ",");
    if (!pin.comment.empty()) item = fmt::format("{:{}}  // {}", item, name_column, pin.comment);
    text += fmt::format("    {} wire {:{}}{}\n", pin.is_output ? "output" : "input ",
                        emit::verilog_type(pin.width, pin.is_signed), type_column, item);
  }
  return text + ");\n";
}

std::string instance(const Module& module, const std::string& name,
                     const Connections& connections) {
  std::string text = fmt::format("  {} {} (\n", module.name, name);
  for (const Pin& pin : module.pins) {
    const auto found = connections.find(pin.name);
    text += fmt::format("      .{}({}){}\n", pin.name,
                        found == connections.end() ? pin.name : found->second,
                        &pin == &module.pins.back() ? "" : ",");
  }
  return text + "  );\n";
}

void connect_reset(Connections& connections, emit::ResetStyle reset, const std::string& signal) {
  connections[reset.port()] = (reset.active_low ? "!" : "") + signal;
}

void connect_flags(Connections& connections, const std::string& vector) {
  connections["env_fault"] = vector + "[0]";
  connections["finished"] = vector + "[1]";
}

int flag_count(const emit::Interface& interface) { return interface.finite ? 2 : 1; }

}  // namespace stator::delivery
