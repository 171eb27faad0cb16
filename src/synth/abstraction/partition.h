// Connected components of things that share variables.
#pragma once

#include <cstddef>
#include <vector>

#include "logic/theory/term.h"

namespace stator::abstraction {

// The indices of `items`, in classes that share no variable; both in order of first occurrence.
std::vector<std::vector<std::size_t>> connected(const std::vector<theory::Terms>& items);

// Sorted, and without repeats.
theory::Terms distinct(theory::Terms terms);

}  // namespace stator::abstraction
