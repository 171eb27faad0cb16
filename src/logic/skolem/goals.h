// Goals as constraints on the outputs.
#pragma once

#include "logic/theory/skolem.h"

namespace stator::skolem {

using namespace theory;

// Whether a goal before the last has a tolerance.
bool has_early_tolerance(const SkolemProblem& problem);

// Goals whose best outputs are best for `goals` too, and are easier to find or to build. Those that
// remain keep their places.
std::vector<Goal> plainer_goals(std::vector<Goal> goals, const Terms& outputs);

// That no solution of `relation` beats the outputs by more than the goal's tolerance.
Term optimality(const Goal& goal, Term relation, const Terms& outputs, Term care);

// A point within `care` at which `relation` has solutions, but none that `is_best`.
std::optional<GoalFault> find_fault(const Goal& goal, Term relation, Term is_best,
                                    const Terms& outputs, Term care);

}  // namespace stator::skolem
