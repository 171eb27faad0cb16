// Names for the controller's latches, after what they remember.
#pragma once

#include "frontend/spec/spec.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

// A latch that holds an input is `was_INPUT`. One whose inputs, through other latches too, are all
// read by exactly one requirement that is more than an invariant is `LABEL_state_N`, if that has a
// label. Any other keeps no name.
void name_latches(Controller& controller, const spec::Spec& spec);

}  // namespace stator::provider
