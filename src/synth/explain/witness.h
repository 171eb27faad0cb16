// Shows formulas satisfiable by trying short random lassos on the monitor. That takes microseconds
// whatever the bounds, and settles most of the questions whose answer is yes.
#pragma once

#include <vector>

#include "frontend/spec/spec.h"

namespace stator::explain {

// For each goal, whether a trace was found that meets it and all of `context`. False shows nothing.
std::vector<bool> find_witnesses(const spec::Spec& spec,
                                 const std::vector<spec::Requirement>& context,
                                 const std::vector<spec::ExprPtr>& goals);

}  // namespace stator::explain
