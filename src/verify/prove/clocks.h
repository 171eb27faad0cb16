// A system as a timed automaton. Some of its counters become clocks, and the rest of it, the
// control, sees of them only between which constants each lies, and each compared difference.
#pragma once

#include <vector>

#include "verify/prove/system.h"
#include "verify/prove/zone.h"

namespace stator::prove {

// The registers that can go up or down by one, the nearest to the property first.
Terms counters_of(const System& system);

// A selector is a number in binary, least significant bit first. Its bits are registers of the
// control that keep their values, so that a step's result still says which case it was taken in.
struct Clock {
  Term variable;  // the clock is its negation if it only counts down
  Interval range;
  Bound initial = 0;
  std::vector<Update> updates;
  Terms selector;  // of the update
};

// Clock `i` less clock `j`. In cell k it is above threshold k - 1, and at most threshold k.
struct Difference {
  int i = 0, j = 0;
  std::vector<Bound> thresholds;
  Terms selector;  // of the cell
};

struct TimedSystem {
  System control;
  std::vector<Clock> clocks;  // the first is the constant 0
  std::vector<Difference> differences;
  Term mismatch;  // satisfiable only if a comparison or an update has been translated wrongly
};

// Any other use of a counter's value reads a free input, so the result has every run of `system`,
// and maybe more. The system must have a target.
TimedSystem with_clocks(const System& system, const Terms& counters);

}  // namespace stator::prove
