// Joins the logic of an arena's parts into a design.
#pragma once

#include "backend/circuit/design.h"
#include "synth/abstraction/lower.h"
#include "synth/extraction/logic.h"

namespace stator::extraction {

// `whole` gives the assumptions, which are watched for env_fault.
circuit::Design make_design(const abstraction::Lowering& lowering, const arena::Arena& whole,
                            std::vector<Logic> parts, arena::Names& names);

}  // namespace stator::extraction
