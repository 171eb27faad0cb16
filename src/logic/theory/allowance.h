// A limit on the solver's work that does not depend on the clock, so that a method which is given
// up is given up at the same point on every run.
#pragma once

#include <cstdint>
#include <exception>

namespace stator::theory {

// In units of about one small query.
std::uint64_t work_done();

// Counts work. Throws Exhausted once an allowance is used up.
void spend(std::uint64_t work);

// No Error, so that it passes the handlers of undecided queries.
struct Exhausted : std::exception {};

class Allowance {
 public:
  explicit Allowance(std::uint64_t work);
  ~Allowance();
  Allowance(const Allowance&) = delete;
  Allowance& operator=(const Allowance&) = delete;

 private:
  std::uint64_t outer_limit_;
};

// Returns whether `task` ended within `work`. An outer allowance that runs out does so at the next
// query.
template <typename Task>
bool within_allowance(std::uint64_t work, const Task& task) {
  try {
    const Allowance allowance(work);
    task();
    return true;
  } catch (const Exhausted&) {
    return false;
  }
}

}  // namespace stator::theory
