// The best value of one output that ranges over an interval, in closed form.
#pragma once

#include <vector>

#include "logic/theory/skolem.h"

namespace stator::skolem {

using namespace theory;

// For costs that rise, fall, or fall to a target and then rise. Null for other relations and goals.
// Unless `are_last`, it is also null where the goals would leave later ones a choice.
Term best_in_interval(Term output, Term relation, const std::vector<Goal>& goals, bool are_last,
                      Term care);

}  // namespace stator::skolem
