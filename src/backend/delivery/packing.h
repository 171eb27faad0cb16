// A controller's inputs, or its outputs, side by side in one vector of whole bytes. The first
// variable of the specification is in the lowest bits.
#pragma once

#include <string>
#include <vector>

#include "backend/delivery/module.h"

namespace stator::delivery {

struct Field {
  std::size_t index = 0;  // among all ports
  emit::Port port;
  int offset = 0;
  int size = 0;  // the port's width and its padding
};

struct Packing {
  std::vector<Field> fields;
  int used = 0;   // the bits up to the end of the last field
  int width = 8;  // never 0

  // `numbers` has one for each port. Each is extended to the size of its field.
  Integer pack(const std::vector<Integer>& numbers) const;
};

// Each field is padded to a multiple of `alignment` bits. Hints are inputs.
Packing pack_inputs(const emit::Interface& interface, int alignment);
Packing pack_outputs(const emit::Interface& interface, int alignment, int first_bit = 0);

// As in "inputs[8:0]".
std::string slice(const std::string& vector, int offset, int width);

void connect_fields(Connections& connections, const Packing& packing, const std::string& vector);

// Verilog that tells linters that the padding of `vector` has no use.
std::string unused_padding(const Packing& inputs, const std::string& vector);

// Joins each output to a wire of its own, and gives the declarations of those wires.
std::string connect_output_wires(Connections& connections, const Packing& outputs);

// Declares `outputs`: those wires with their padding, above any `low_bits`.
std::string gather_output_wires(const Packing& outputs, const std::string& low_bits = {});

}  // namespace stator::delivery
