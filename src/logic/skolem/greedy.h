// A goal over several outputs, met by serving the outputs one after another.
#pragma once

#include <optional>

#include "logic/theory/skolem.h"

namespace stator::skolem {

// If a goal is a sum of costs of single outputs, and the solver confirms that minimising
// them in turn minimises the sum. The functions are then those that an engineer would write.
std::optional<theory::Skolem> solve_greedily(const theory::SkolemProblem& problem);

}  // namespace stator::skolem
