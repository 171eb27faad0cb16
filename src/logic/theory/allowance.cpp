#include "logic/theory/allowance.h"

#include <algorithm>

namespace stator::theory {
namespace {

std::uint64_t work_so_far = 0;
std::uint64_t work_limit = UINT64_MAX;

}  // namespace

std::uint64_t work_done() { return work_so_far; }

void spend(std::uint64_t work) {
  work_so_far += work;
  if (work_so_far > work_limit) throw Exhausted();
}

Allowance::Allowance(std::uint64_t work) : outer_limit_(work_limit) {
  work_limit = std::min(work_limit, work_so_far + work);
}

Allowance::~Allowance() { work_limit = outer_limit_; }

}  // namespace stator::theory
