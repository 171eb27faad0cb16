#include "run/stimulus/input.h"

#include <algorithm>
#include <numeric>

namespace stator::stimulus {

Inputs inputs_of(const spec::Spec& spec, const trace::Layout& layout, Domain domain) {
  Inputs inputs;
  for (std::size_t i = 0; i < spec.variables.size(); ++i) {
    const trace::Port& port = layout.ports()[i];
    if (port.is_output()) continue;
    const spec::Type& type = spec.variables[i].type;
    Input input{i, port, port.lowest(), port.highest()};
    if (domain == Domain::legal) {
      if (type.lo) input.lo = input.clamp(ceil_of(*type.lo * port.scale));
      if (type.hi) input.hi = input.clamp(floor_of(*type.hi * port.scale));
    }
    inputs.push_back(input);
  }
  return inputs;
}

InputSet inputs_behind(const std::vector<int>& variables, const Inputs& inputs) {
  InputSet found;
  for (const std::size_t variable : variables) {
    const auto input = std::partition_point(
        inputs.begin(), inputs.end(), [&](const Input& each) { return each.variable < variable; });
    if (input == inputs.end() || input->variable != variable) {
      found.resize(inputs.size());
      std::iota(found.begin(), found.end(), 0);
      break;
    }
    found.push_back(input - inputs.begin());
  }
  return found;
}

}  // namespace stator::stimulus
