#include "backend/delivery/axis.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/delivery/packing.h"
#include "backend/delivery/template.h"
#include "backend/emit/layout.h"

namespace stator::delivery {
namespace {

std::string field_comments(const package::Package& package, const Packing& packing,
                           const std::string& vector) {
  std::string text;
  for (const Field& field : packing.fields) {
    text += emit::comment_lines(
        fmt::format("{} is {} ({})", slice(vector, field.offset, field.port.width), field.port.port,
                    emit::describe_port(field.port, package.spec.variables[field.index])),
        0);
  }
  return text;
}

// A name inside the controller would hide an instance of the same name, which lint tools report.
std::string controller_instance(const package::Package& package) {
  const std::vector<SourceFile> sources = package::verilog_sources(package);
  std::string name = "u_controller";
  const auto uses_name = [&](const SourceFile& file) {
    return file.text.find(name) != std::string::npos;
  };
  while (std::ranges::any_of(sources, uses_name)) name += "_0";
  return name;
}

}  // namespace

Module axis_module(const package::Package& package) {
  const emit::Interface& interface = package.manifest;
  const std::vector<Pin> controls = controller_module(package).pins;
  const int inputs = pack_inputs(interface, axis_alignment).width;
  const int outputs = pack_outputs(interface, axis_alignment).width;
  return {interface.top + "_axis",
          {controls[0],
           controls[1],
           {"s_axis_tdata", false, inputs, false, "a step's inputs; padding is ignored"},
           {"s_axis_tlast", false, 1, false, "passed on with the answer"},
           {"s_axis_tvalid", false},
           {"s_axis_tready", true},
           {"m_axis_tdata", true, outputs, false, "its outputs, each extended to whole bytes"},
           {"m_axis_tuser", true, flag_count(interface), false,
            interface.finite ? "{finished, env_fault}" : "env_fault"},
           {"m_axis_tlast", true},
           {"m_axis_tvalid", true},
           {"m_axis_tready", false}}};
}

std::string axis_path(const emit::Interface& interface) {
  return "rtl/" + interface.top + "_axis.v";
}

std::string write_axis(const package::Package& package) {
  const emit::Interface& interface = package.manifest;
  const Packing inputs = pack_inputs(interface, axis_alignment);
  const Packing outputs = pack_outputs(interface, axis_alignment);
  Connections connections;
  connect_flags(connections, "flags");
  connect_fields(connections, inputs, "s_axis_tdata");
  const std::string wires = connect_output_wires(connections, outputs);
  return fill("delivery/axis.v",
              {{"top", interface.top},
               {"layout", field_comments(package, inputs, "s_axis_tdata") +
                              field_comments(package, outputs, "m_axis_tdata")},
               {"head", declaration(axis_module(package))},
               {"latency", interface.latency},
               {"user_top", flag_count(interface) - 1},
               {"output_wires", wires},
               {"answer_top", outputs.width + flag_count(interface) - 1},
               {"instance",
                instance(controller_module(package), controller_instance(package), connections)},
               {"padding", gather_output_wires(outputs) + unused_padding(inputs, "s_axis_tdata")},
               {"reset_events", interface.reset.events()},
               {"reset_asserted", interface.reset.asserted()}});
}

}  // namespace stator::delivery
