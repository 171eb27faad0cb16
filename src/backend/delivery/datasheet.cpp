#include "backend/delivery/datasheet.h"

#include <fmt/core.h>

#include <set>
#include <sstream>

#include "backend/delivery/axis.h"
#include "backend/delivery/controller_section.h"
#include "backend/delivery/markdown.h"
#include "backend/delivery/packing.h"
#include "backend/delivery/survey.h"
#include "frontend/spec/print.h"
#include "support/text.h"
#include "support/version.h"

namespace stator::delivery {
namespace {

constexpr std::string_view measurements_heading = "\n## Area and clock rate\n\n";

std::string overview(const package::Package& package) {
  const package::Manifest& manifest = package.manifest;
  std::string text =
      fmt::format("# {}\n\nA controller synthesized by Stator {} from {}.\n\n",
                  code_span(manifest.top), version(), code_span(manifest.specification));
  text += table_head({"Property", "Value"});
  text +=
      table_row({"Latency", manifest.latency == 0
                                ? "0: the outputs are combinational in the inputs and the state"
                                : fmt::format("{} cycle{}, from `step` to `step_done`",
                                              manifest.latency, manifest.latency == 1 ? "" : "s")});
  text += table_row({"Throughput", "a step in every cycle"});
  text += table_row({"Reset", controller_module(package).pins[1].comment +
                                  "; one cycle restores the first step"});
  text += table_row({"Traces", manifest.finite ? "finite, ended by `finished`" : "infinite"});
  for (const auto& [name, value] : manifest.overrides) {
    text += table_row({"Constant", code_span(name + " = " + value)});
  }
  return text;
}

std::string values_of(const emit::Port& port, const spec::Type& type) {
  if (type.kind == spec::Kind::enumeration) {
    std::vector<std::string> codes;
    for (std::size_t i = 0; i < type.members.size(); ++i) {
      codes.push_back(fmt::format("{} = {}", i, code_span(type.members[i])));
    }
    return joined(codes, ", ");
  }
  if (type.kind == spec::Kind::boolean) return "0, 1";
  const circuit::Interval pins = circuit::interval_of(port.width, port.is_signed);
  return to_text(type.lo.value_or(ratio(pins.lo, port.scale))) + " to " +
         to_text(type.hi.value_or(ratio(pins.hi, port.scale)));
}

std::string pin_table(const std::vector<Pin>& pins) {
  std::string text = table_head({"Port", "Direction", "Bits", "Meaning"});
  for (const Pin& pin : pins) {
    text += table_row({code_span(pin.name), pin.is_output ? "out" : "in", std::to_string(pin.width),
                       pin.comment});
  }
  return text;
}

std::string port_section(const package::Package& package) {
  const std::vector<emit::Port>& ports = package.manifest.ports;
  std::vector<Pin> controls = controller_module(package).pins;
  controls.resize(controls.size() - ports.size());
  std::string text = "\n## Ports\n\n" + pin_table(controls) +
                     "\nA variable's value is the number on its port, divided by the scale.\n\n" +
                     table_head({"Port", "Variable", "Role", "Type", "Bits", "Scale", "Values"});
  for (std::size_t i = 0; i < ports.size(); ++i) {
    const emit::Port& port = ports[i];
    const spec::Type& type = package.spec.variables[i].type;
    const char* role = port.role == spec::Role::hint ? "hint" : "input";
    text +=
        table_row({code_span(port.port), code_span(port.name), port.is_output() ? "output" : role,
                   type.members.empty() ? code_span(type.text) : "`enum`",
                   fmt::format("{}{}", port.width, port.is_signed ? ", signed" : ""),
                   port.scale.get_str(), values_of(port, type)});
  }
  return text;
}

std::string axis_section(const package::Package& package) {
  if (package.manifest.flags.bus != package::Bus::axis) return {};
  const Module wrapper = axis_module(package);
  std::string text = fmt::format(
      "\n## AXI4-Stream\n\n{} takes a step with each beat, and can take a beat in every cycle. "
      "Its latency is {}.\n\n{}\n{}",
      code_span(wrapper.name), package.manifest.latency + 1, pin_table(wrapper.pins),
      table_head({"Variable", "Bits", "First byte", "Bytes"}));
  const auto list = [&](const Packing& packing, const char* vector) {
    for (const Field& field : packing.fields) {
      text += table_row({code_span(field.port.name),
                         code_span(slice(vector, field.offset, field.port.width)),
                         std::to_string(field.offset / 8), std::to_string(field.size / 8)});
    }
  };
  list(pack_inputs(package.manifest, axis_alignment), "s_axis_tdata");
  list(pack_outputs(package.manifest, axis_alignment), "m_axis_tdata");
  return text;
}

std::string requirement_section(const spec::Spec& spec) {
  std::string text = "\n## Requirements\n";
  const auto list = [&](const char* lead, const std::vector<spec::Requirement>& requirements) {
    if (!requirements.empty()) text += fmt::format("\n{}\n\n", lead);
    for (const spec::Requirement& each : requirements) {
      text += fmt::format("- {}: {}\n", code_span(each.label),
                          code_span(spec::to_text(*each.formula, spec)));
    }
  };
  list("The controller assumes that its environment keeps these, besides the inputs' ranges:",
       spec.assumptions);
  list("It guarantees:", spec.guarantees);
  list("Its outputs are constrained by:", spec.constraints);
  if (!spec.objectives.empty()) text += "\nAmong the allowed outputs it chooses by, in order:\n\n";
  for (const spec::Objective& goal : spec.objectives) {
    std::string line = (goal.maximize ? "maximize " : "minimize ") + to_text(*goal.term, spec);
    if (goal.when) line += " when " + to_text(*goal.when, spec);
    if (goal.within) line += " within " + to_text(*goal.within);
    text += "1. " + code_span(line) + '\n';
  }
  return text;
}

// The requirements above use these by name.
std::string definition_list(const spec::Spec& spec) {
  std::set<std::string> lines;
  for (const spec::Expr* expr : all_expressions(spec)) {
    if (expr->name.empty()) continue;
    spec::Expr body = *expr;
    body.name.clear();
    lines.insert(
        fmt::format("- {} is {}\n", code_span(expr->name), code_span(to_text(body, spec))));
  }
  return lines.empty() ? "" : "\nIn these:\n\n" + joined({lines.begin(), lines.end()}, "");
}

std::string purpose_of(const std::string& path, const package::Manifest& manifest) {
  const std::string& top = manifest.top;
  if (path == axis_path(manifest)) return "the AXI4-Stream wrapper";
  if (path.starts_with("rtl/")) return "the controller, in Verilog-2005";
  if (path.starts_with("monitor/")) return "a synthesizable monitor of the safety requirements";
  if (path.starts_with("tb/"))
    return "a self-checking testbench; its first lines say how to run it";
  if (path.starts_with("constraints/")) return "clock constraints";
  if (path == top + ".core") return "the FuseSoC core";
  if (path == top + ".f") return "the RTL files, in order";
  if (path == top + ".veo") return "an instantiation template";
  if (path == manifest.aiger) return "the Boolean controller, as AIGER";
  if (path == manifest.c_model) return "a bit-exact model for C99 and C++";
  if (path == manifest.circuit) return "the circuit, for Stator's own use";
  return path == manifest.specification ? "the specification" : "";
}

std::string file_section(const package::Package& package) {
  std::string text = "\n## Files\n\n" + table_head({"File", "Holds"});
  for (const auto& [path, contents] : package.files) {
    text += table_row({code_span(path), purpose_of(path, package.manifest)});
  }
  return text +
         table_row({code_span(package::manifest_name), "the ports, the files and the flags"});
}

}  // namespace

std::string write_datasheet(const package::Package& package, const circuit::Design& design) {
  return overview(package) + port_section(package) + axis_section(package) +
         requirement_section(package.spec) + definition_list(package.spec) +
         controller_section(package, design) + std::string(measurements_heading) +
         "Not measured yet. `stator fpga` on this folder fills this in.\n" + file_section(package);
}

std::string with_measurement(const std::string& datasheet, const Measurement& measurement) {
  std::string text = datasheet;
  if (text.find(measurements_heading) == std::string::npos) text += measurements_heading;
  const std::size_t begin = text.find(measurements_heading) + measurements_heading.size();
  const std::size_t end = std::min(text.find("\n## ", begin), text.size());

  const std::string key = "| " + code_span(measurement.subject) + " |";
  std::set<std::string> rows;
  std::istringstream lines(text.substr(begin, end - begin));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("| `") && !line.starts_with(key)) rows.insert(line + '\n');
  }
  rows.insert(table_row({code_span(measurement.subject), code_span(measurement.module),
                         std::to_string(measurement.luts), std::to_string(measurement.flip_flops),
                         measurement.others,
                         measurement.mhz ? fmt::format("{:.1f}", *measurement.mhz) : "unplaced",
                         code_span(measurement.tools)}));
  std::string section =
      "Measured by `stator fpga`. A controller's clock rate is between registers on its "
      "ports.\n\n" +
      table_head({"Target", "Module", "LUTs", "Flip-flops", "Other cells", "MHz", "Tools"});
  for (const std::string& row : rows) section += row;
  return text.replace(begin, end - begin, section);
}

}  // namespace stator::delivery
