// The states that some steps reach, found forwards with a diagram for the control and a zone for
// the timers. Steps in which timers only count are taken all at once, so the cost follows the
// number of timers and not their durations.
#pragma once

#include <optional>

#include "synth/timed/trends.h"

namespace stator::timed {

class Reachability {
 public:
  // `steps` is over all variables but `later` and `start` ones. The gauges must outlive it.
  Reachability(Encoding& encoding, const bdd& steps, const std::vector<Gauge>& gauges = {});

  struct Search {
    std::vector<int> tracked;      // indices of clocks; any other may expire whenever it runs
    int deadline = -1;             // one of them of which only the least time left matters
    const Gauge* gauge = nullptr;  // that is tracked too
    // If not 0, a run of this many steps is bad, and only the most time left of each deadline
    // matters.
    std::int64_t horizon = 0;
    bdd bad = bddfalse;  // over state and expiries
  };

  // Holds every state that is reached, with the expiries, the bounds and the tests that it can
  // have. Nothing if that meets `bad`. Throws OutOfScope if there are too many zones.
  std::optional<bdd> states(const Search& search) const;

 private:
  Encoding& encoding_;
  bdd relation_;  // over state, expiries, bounds, tests, starts and the later state
};

}  // namespace stator::timed
