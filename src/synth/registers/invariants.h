// Candidates for invariants over memory, to be weeded out as in Houdini (Flanagan and Leino, 2001).
#pragma once

#include "synth/abstraction/problem.h"

namespace stator::registers {

// The problem's comparisons as they read one step later, and its constants as bounds.
theory::Terms candidate_invariants(const abstraction::Problem& problem);

// The comparisons of numbers inside a formula.
theory::Terms comparisons_in(theory::Term formula);

}  // namespace stator::registers
