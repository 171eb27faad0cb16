#include "backend/delivery/testbench.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/delivery/axis.h"
#include "backend/delivery/packing.h"
#include "backend/delivery/template.h"
#include "backend/emit/layout.h"

namespace stator::delivery {
namespace {

// One literal, or several for a concatenation, since tools limit a literal's length.
std::string hex_literals(const Integer& number, int width) {
  constexpr int piece_digits = 64;
  const std::string digits = fmt::format("{:0>{}}", number.get_str(16), width / 4);
  std::string text;
  for (std::size_t at = 0; at < digits.size(); at += piece_digits) {
    const std::string piece = digits.substr(at, piece_digits);
    text += fmt::format("{}{}'h{}", at == 0 ? "" : ", ", 4 * piece.size(), piece);
  }
  return text;
}

std::string comparison(const std::string& name, const std::string& found, const std::string& due) {
  return emit::statement_lines(fmt::format("if ({} !== {}) begin", found, due), 6) +
         "        errors = errors + 1;\n" +
         fmt::format("        $display(\"step %0d: {} is %0d, not %0d\", index,\n", name) +
         fmt::format("                 {}, {});\n      end\n", found, due);
}

// The part that both testbenches have: the trace, and the task that checks an answer.
std::string trace_section(const emit::Interface& interface, const std::string& module,
                          const std::vector<Vector>& vectors, int alignment) {
  const Packing inputs = pack_inputs(interface, alignment);
  const Packing outputs = pack_outputs(interface, alignment);
  std::string rows;
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    const Vector& step = vectors[i];
    rows += emit::statement_lines(
        fmt::format("trace[{}] = {{3'b{:d}{:d}{:d}, {}, {}}};", i, step.restarts, step.finished,
                    step.env_fault, hex_literals(outputs.pack(step.numbers), outputs.width),
                    hex_literals(inputs.pack(step.numbers), inputs.width)),
        6);
  }
  std::string checks = comparison("env_fault", "flags[0]", "due_flags[0]");
  if (interface.finite) checks += comparison("finished", "flags[1]", "due_flags[1]");
  for (const Field& field : outputs.fields) {
    const auto number = [&](const char* vector) {
      const std::string bits = slice(vector, field.offset, field.size);
      return field.port.is_signed ? "$signed(" + bits + ")" : bits;
    };
    checks += comparison(field.port.port, number("outputs"), number("due"));
  }
  return fill("delivery/trace.v", {{"module", module},
                                   {"latency", interface.latency},
                                   {"steps", vectors.size()},
                                   {"input_bits", inputs.width},
                                   {"output_bits", outputs.width},
                                   {"user_top", flag_count(interface) - 1},
                                   {"rows", rows},
                                   {"checks", checks}});
}

}  // namespace

std::string write_testbench(const package::Package& package, const std::vector<Vector>& vectors) {
  const emit::Interface& interface = package.manifest;
  Connections connections;
  connect_reset(connections, interface.reset, "resetting");
  connect_flags(connections, "flags");
  connect_fields(connections, pack_inputs(interface, 1), "inputs");
  connect_fields(connections, pack_outputs(interface, 1), "outputs");
  return fill("delivery/testbench.v",
              {{"top", interface.top},
               {"trace", trace_section(interface, interface.top, vectors, 1)},
               {"instance", instance(controller_module(package), "u_controller", connections)}});
}

std::string write_axis_testbench(const package::Package& package,
                                 const std::vector<Vector>& vectors) {
  const emit::Interface& interface = package.manifest;
  const Module wrapper = axis_module(package);
  Connections connections = {
      {"s_axis_tdata", "inputs"},   {"s_axis_tlast", "s_last"},   {"s_axis_tvalid", "s_valid"},
      {"s_axis_tready", "s_ready"}, {"m_axis_tdata", "outputs"},  {"m_axis_tuser", "flags"},
      {"m_axis_tlast", "m_last"},   {"m_axis_tvalid", "m_valid"}, {"m_axis_tready", "m_ready"}};
  connect_reset(connections, interface.reset, "resetting");
  return fill("delivery/axis_testbench.v",
              {{"top", interface.top},
               {"trace", trace_section(interface, wrapper.name, vectors, axis_alignment)},
               {"instance", instance(wrapper, "u_wrapper", connections)}});
}

}  // namespace stator::delivery
