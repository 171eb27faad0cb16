// Integer polyhedra, through isl. A cube here holds equations and inequalities that are linear in
// the integer `variables` and in their `div` and `mod`; whatever else it reads is a parameter.
#pragma once

#include <optional>
#include <vector>

#include "logic/theory/term.h"

namespace stator::theory {

// `exists variables: cube`, exactly.
Term project_polyhedron(const Terms& cube, const Terms& variables);

// Terms over the parameters. Wherever the cube has a least (or greatest) value of `variable`, one
// of them is that value. The cube must bound the variable on that side.
Terms extreme_values(const Terms& cube, Term variable, bool greatest);

// A solution, where `variables` are all that the cube reads.
std::optional<Assignment> integer_point(const Terms& cube, const Terms& variables);

// The same union of cubes over integer terms in as few cubes as isl finds.
std::vector<Terms> coalesce(const std::vector<Terms>& cubes);

}  // namespace stator::theory
