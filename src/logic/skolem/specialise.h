// Relations whose products cannot be solved for their outputs.
#pragma once

#include "logic/theory/skolem.h"

namespace stator::skolem {

// Whether outputs multiply each other, or one is multiplied in a way that has no closed solution.
bool needs_specialising(theory::Term relation, const theory::Terms& outputs);

// For a problem without goals. It is exact if the factors have bounded integer types.
theory::Skolem solve_by_specialising(const theory::SkolemProblem& problem);

}  // namespace stator::skolem
