// Solves a relation for its outputs one at a time.
#pragma once

#include <optional>

#include "logic/theory/skolem.h"

namespace stator::skolem {

// The functions are neither polished nor checked.
theory::Skolem solve_in_sequence(const theory::SkolemProblem& problem);

// The same if each goal has a closed form, which is quick to find out; otherwise nothing.
std::optional<theory::Skolem> solve_in_closed_form(const theory::SkolemProblem& problem);

}  // namespace stator::skolem
