// Skolem functions as a list of cases, each of which gives all outputs at once. They are larger
// than those of the other methods, but take no projection of the whole relation.
#pragma once

#include <optional>

#include "logic/theory/skolem.h"

namespace stator::skolem {

// Whether the relation is linear and has a disjunction over several numeric outputs. Projections of
// such a relation can grow beyond all use.
bool is_tangled(const theory::SkolemProblem& problem);

// For a problem without goals or products.
theory::Skolem solve_by_cubes(const theory::SkolemProblem& problem);

// Inputs within `care` that have no solution, if some turn up within `rounds` cases.
std::optional<theory::Assignment> find_gap(const theory::SkolemProblem& problem, int rounds);

}  // namespace stator::skolem
