// Model checking of timers, at a cost that does not grow with their constants. The counters become
// the clocks of a timed automaton, whose reachable states are bounded from above by zones.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

struct ZoneOptions {
  int widest_control_bits = 4;  // a counter that is no wider stays in the decision diagrams
  bool tracks_data = false;     // wide data is bits there too, and not atoms
  long regions = 200'000;       // for each search
};

bool has_clocks(const System& system);
// Whether some register is neither a clock nor a narrow part of the control.
bool has_data_registers(const System& system);

// Liveness is shown by a bound on how often all of the fairness conditions can come round
// (Claessen and Sörensson's k-liveness). One more clock counts that. A run is found only
// to a target, and only if it has at most 100,000 steps.
std::optional<Finding> by_zones(const System& system, const ZoneOptions& options = {});

// Timers that run independently multiply the zones, though most have no bearing on the property.
// This follows a few at a time, and never finds a run.
std::optional<Finding> by_fewer_clocks(const System& system);

}  // namespace stator::prove
