// The deadlines F[a..b] of a specification, and copies of it in which they are longer.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::explain {

// One as it is written: under a `forall` it stands for all its instances.
struct Deadline {
  std::string label;  // of the first requirement that has it
  std::size_t offset = 0;
  std::int64_t from = 0, to = 0;
};

std::vector<Deadline> deadlines_in(const std::vector<spec::Requirement>& requirements);

// In the guarantees, moves the end of each by `steps`.
void lengthen(spec::Spec& spec, const std::vector<Deadline>& deadlines, std::int64_t steps);

// The steps that all bounded operators and nexts look ahead, together.
std::int64_t sum_of_bounds(const spec::Spec& spec);

}  // namespace stator::explain
