// Watches a requirement with long bounds through counters. Demands pass from each formula to its
// operands, as in the temporal testers. A choice between futures, such as a window in a premise, is
// pastified: once the other alternatives have run out and failed, the rest of the last is demanded.
#pragma once

#include <cstdint>
#include <optional>

#include "backend/rtl_monitor/history.h"
#include "verify/testers/tableau.h"

namespace stator::rtl_monitor {

struct TimedWatch {
  testers::Watch watch;
  // If not 0, a failure can be missed where a trigger ends, and returns within so many steps.
  std::int64_t spacing = 0;
};

// Nothing if the conjunct has neither a long delay nor a long choice.
std::optional<TimedWatch> make_timed_watch(const testers::Scene& scene, History& history,
                                           const testers::Conjunct& conjunct);

}  // namespace stator::rtl_monitor
