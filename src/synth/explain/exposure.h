// Assumptions that the environment can keep only by avoiding some inputs altogether.
#pragma once

#include "synth/explain/inquiry.h"

namespace stator::explain {

// Whether, after certain inputs, the outputs decide if `assumption` holds. It looks at the shape of
// the formula, and can miss a case.
bool outputs_can_decide(const spec::ExprPtr& assumption, const spec::Spec& spec, Inquiry& inquiry);

}  // namespace stator::explain
