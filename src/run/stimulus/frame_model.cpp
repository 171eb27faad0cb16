#include "run/stimulus/frame_model.h"

namespace stator::stimulus {

void step_model(circuit::Model& model, const trace::Layout& layout, trace::Word* frame) {
  const std::vector<trace::Port>& ports = layout.ports();
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (!ports[i].is_output()) model.set_words(i, {frame + ports[i].offset, ports[i].words});
  }
  model.step();
  for (std::size_t i = 0; i < ports.size(); ++i) {
    if (ports[i].is_output()) model.get_words(i, {frame + ports[i].offset, ports[i].words});
  }
  frame[0] = (model.env_fault() ? trace::flag::env_fault : 0) |
             (model.finished() ? trace::flag::finished : 0);
}

}  // namespace stator::stimulus
