// Goals over a relation that is a union of simpler ones: each is solved alone, and the circuit
// compares their costs.
#pragma once

#include <functional>
#include <optional>

#include "logic/theory/skolem.h"

namespace stator::skolem {

using Method = std::function<theory::Skolem(const theory::SkolemProblem&)>;

// `solve` is for the parts. Nothing if the problem is better solved whole.
std::optional<theory::Skolem> solve_by_tournament(const theory::SkolemProblem& problem,
                                                  const Method& solve);

}  // namespace stator::skolem
