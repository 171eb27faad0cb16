// The inputs and hints of a controller, as the numbers that their types allow on their ports.
#pragma once

#include <cstddef>
#include <vector>

#include "frontend/spec/spec.h"
#include "verify/trace/frame.h"

namespace stator::stimulus {

struct Input {
  std::size_t variable = 0;
  trace::Port port;
  Integer lo, hi;

  Integer clamp(const Integer& number) const {
    return number < lo ? lo : number > hi ? hi : number;
  }
  void hold(const trace::Word* before, trace::Word* frame) const {
    port.set_number(frame, clamp(port.number(before)));
  }
};
using Inputs = std::vector<Input>;
using InputSet = std::vector<std::size_t>;  // places in Inputs

// What the stimulus keeps to: the types and the assumptions, or only the widths of the ports.
enum class Domain { legal, unconstrained };

Inputs inputs_of(const spec::Spec& spec, const trace::Layout& layout,
                 Domain domain = Domain::legal);

// The inputs that can move these variables. Any input may move an output.
InputSet inputs_behind(const std::vector<int>& variables, const Inputs& inputs);

}  // namespace stator::stimulus
