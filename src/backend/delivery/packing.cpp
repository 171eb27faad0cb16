#include "backend/delivery/packing.h"

#include <fmt/core.h>

#include <algorithm>

#include "backend/emit/layout.h"
#include "support/text.h"

namespace stator::delivery {
namespace {

int rounded_up(int bits, int unit) { return (bits + unit - 1) / unit * unit; }

Packing pack_side(const emit::Interface& interface, bool outputs, int alignment, int first_bit) {
  Packing packing{.used = first_bit};
  for (std::size_t i = 0; i < interface.ports.size(); ++i) {
    const emit::Port& port = interface.ports[i];
    if (port.is_output() != outputs) continue;
    packing.fields.push_back({i, port, packing.used, rounded_up(port.width, alignment)});
    packing.used += packing.fields.back().size;
  }
  packing.width = std::max(8, rounded_up(packing.used, 8));
  return packing;
}

std::string wire_of(const Field& field) { return "out_" + field.port.port; }

}  // namespace

Integer Packing::pack(const std::vector<Integer>& numbers) const {
  Integer packed = 0;
  for (const Field& field : fields) {
    packed += circuit::wrap(numbers[field.index], field.size, false) << field.offset;
  }
  return packed;
}

Packing pack_inputs(const emit::Interface& interface, int alignment) {
  return pack_side(interface, false, alignment, 0);
}

Packing pack_outputs(const emit::Interface& interface, int alignment, int first_bit) {
  return pack_side(interface, true, alignment, first_bit);
}

std::string slice(const std::string& vector, int offset, int width) {
  if (width == 1) return fmt::format("{}[{}]", vector, offset);
  return fmt::format("{}[{}:{}]", vector, offset + width - 1, offset);
}

void connect_fields(Connections& connections, const Packing& packing, const std::string& vector) {
  for (const Field& field : packing.fields) {
    connections[field.port.port] = slice(vector, field.offset, field.port.width);
  }
}

std::string unused_padding(const Packing& inputs, const std::string& vector) {
  std::vector<std::string> unused;
  const auto add = [&](int from, int to) {
    if (from < to) unused.push_back(slice(vector, from, to - from));
  };
  for (const Field& field : inputs.fields) {
    add(field.offset + field.port.width, field.offset + field.size);
  }
  add(inputs.used, inputs.width);
  if (unused.empty()) return {};
  return emit::statement_lines("wire unused_padding = &{1'b0, " + joined(unused, ", ") + "};", 2);
}

std::string connect_output_wires(Connections& connections, const Packing& outputs) {
  std::string text;
  for (const Field& field : outputs.fields) {
    connections[field.port.port] = wire_of(field);
    text += fmt::format("  wire {}{};\n",
                        emit::verilog_type(field.port.width, field.port.is_signed), wire_of(field));
  }
  return text;
}

std::string gather_output_wires(const Packing& outputs, const std::string& low_bits) {
  std::vector<std::string> parts;
  if (!low_bits.empty()) parts.push_back(low_bits);
  for (const Field& field : outputs.fields) {
    parts.push_back(wire_of(field));
    const int padding = field.size - field.port.width;
    if (padding == 0) continue;
    const std::string sign = slice(wire_of(field), field.port.width - 1, 1);
    parts.push_back(field.port.is_signed ? fmt::format("{{{}{{{}}}}}", padding, sign)
                                         : emit::verilog_literal(0, padding, false));
  }
  if (outputs.used < outputs.width) {
    parts.push_back(emit::verilog_literal(0, outputs.width - outputs.used, false));
  }
  std::reverse(parts.begin(), parts.end());
  return emit::statement_lines(
      fmt::format("wire [{}:0] outputs =\n{{{}}};", outputs.width - 1, joined(parts, ", ")), 2);
}

}  // namespace stator::delivery
