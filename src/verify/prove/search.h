// Picks the methods for a system. Each runs in a process of its own, which can always be stopped.
#pragma once

#include <functional>

#include "verify/prove/system.h"

namespace stator::prove {

enum class Effort {
  least,     // the likeliest method, for two seconds
  brief,     // the same, and the others after a moment
  moderate,  // the same for six seconds
  full,      // all methods at once, until one answers or all have given up
};

using Method = std::function<std::optional<Finding>(const System&)>;

// The first answer of these methods. Its trace has been run and found to be what was sought.
std::optional<Finding> race_methods(const System& system, const std::vector<Method>& methods);

std::optional<Finding> search(const System& system, Effort effort);

}  // namespace stator::prove
