// The in-process model, taking its steps as frames.
#pragma once

#include "backend/circuit/model.h"
#include "verify/trace/frame.h"

namespace stator::stimulus {

// Fills in the frame's outputs and flags.
void step_model(circuit::Model& model, const trace::Layout& layout, trace::Word* frame);

}  // namespace stator::stimulus
