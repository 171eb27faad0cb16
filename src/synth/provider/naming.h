// Joins the controllers of the parts into one graph whose inputs and outputs have telling names.
#pragma once

#include <vector>

#include "synth/provider/contribution.h"

namespace stator::provider {

// Optimised, and without the predicates that it does not read.
Controller join_controllers(const std::vector<Controller>& parts,
                            const abstraction::Lowering& lowering);

}  // namespace stator::provider
