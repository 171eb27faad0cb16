// Which bounded operators a simulation has run to their end.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/json.h"
#include "verify/monitor/timers.h"
#include "verify/monitor/verdict.h"

namespace stator::sim {

// A bounded operator as it is written. Under a `forall` it has expired once every instance has.
struct TimerCoverage {
  std::string label;  // of its requirement
  std::string text;   // as in "G[0..900]"
  int line = 0;
  std::int64_t steps = 0;  // no shorter trace can show its end
  bool has_expired = false;
};

// Of the guarantees' timers.
std::vector<TimerCoverage> timer_coverage(
    const std::vector<monitor::Timer>& timers,
    const std::vector<monitor::RequirementState>& requirements);

// A value of --steps that has room for the timers that never expired; 0 if this run had.
std::int64_t suggested_steps(const std::vector<TimerCoverage>& timers, std::int64_t steps_taken);

std::string timer_lines(const std::vector<TimerCoverage>& timers, std::int64_t suggestion);
Json to_json(const std::vector<TimerCoverage>& timers);

}  // namespace stator::sim
