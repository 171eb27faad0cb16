// Takes long bounds out of the residual formulas. An obligation that counts its steps down is a new
// formula in every step. One that is compared with a clock stays the same until the clock reaches
// its bound, so the part of a residual that holds such obligations is set apart as an instance of a
// timed automaton with one clock: the steps since that instance began.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "verify/monitor/formula.h"
#include "verify/monitor/residuals.h"
#include "verify/monitor/start_times.h"

namespace stator::monitor {

// A residual, as a conjunction.
struct ClockedParts {
  Residual untimed = satisfied;
  std::vector<Residual> running;  // on the clock that the residual had
  std::vector<Residual> started;  // on a clock that is 0 in this step
};

class ClockPlan {
 public:
  explicit ClockPlan(const Formula& formula);

  bool has_clocks() const { return has_clocks_; }

  // `clock` is the value of the residual's clock in the step that left it, if that is known.
  ClockedParts split(const Formula& formula, Residuals& residuals, Residual residual,
                     std::optional<std::int64_t> clock) const;

 private:
  Residual with_clock(Residuals& residuals, Residual residual, std::int64_t clock) const;

  std::vector<bool> takes_clock_;  // by node
  bool has_clocks_ = false;
  // By node: it can begin in many steps of one undecided disjunction, so no one clock serves for
  // it there. It goes on counting, unless it is owed outright.
  std::vector<bool> floats_;
};

// For a residual with these obligations, some of them on a clock.
Subsumption subsumption_of(const Formula& formula, const std::vector<Obligation>& obligations);

}  // namespace stator::monitor
