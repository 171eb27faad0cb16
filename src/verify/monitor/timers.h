// The bounded operators of the requirements, seen as timers that a test should run to their end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "verify/monitor/formula.h"

namespace stator::monitor {

struct SlotTruth {
  int slot = 0;
  bool truth = false;
};

// It expires in a step that is its last, if it still matters then: a deadline has not been met
// before, a window has not been renewed, and no alternative has settled the formula.
struct Timer {
  std::size_t requirement = 0, conjunct = 0;  // numbered as in Checklist
  const spec::Expr* expr = nullptr;
  std::vector<int> nodes;  // that run its last step: one for each polarity
  std::int64_t steps = 0;  // the shortest trace in which it can expire is no shorter

  // Hints for stimulus: what starts it, and what keeps it running.
  std::vector<SlotTruth> trigger, waiting;
  bool is_restarted_by_trigger = false;

  bool has_expired = false;
};

std::vector<Timer> timers_of(const Formula& formula);

}  // namespace stator::monitor
