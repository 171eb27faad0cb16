// The terms and formulas of a specification.
#pragma once

#include <vector>

#include "frontend/spec/spec.h"

namespace stator::delivery {

// Each node of the requirements and the objectives, once, in an order that is the same in each run.
std::vector<const spec::Expr*> all_expressions(const spec::Spec& spec);

}  // namespace stator::delivery
