// Solves one part of an arena. Strategies are guessed in the order in which an engineer would try
// them, and each is checked in closed loop. The exact game comes last, or first under objectives.
#pragma once

#include <functional>

#include "synth/timed/closed_loop.h"
#include "synth/timed/eager.h"

namespace stator::timed {

// A winning strategy. It lives only as long as the call that it is passed to.
struct Solution {
  const Arena& arena;
  const theory::Substitution& functions;
  Encoding* encoding = nullptr;  // null if there is no control to decide, and no timer
  bdd steps;                     // all that occur before a fault
  Terms decided;                 // the control outputs that `steps` give, each before its readers
  Term turn;                     // the last of them, if it is no output of the specification
  Schedule schedule = Schedule::priority;
  std::vector<Request> requests;  // if the goals take turns
};

enum class Verdict {
  won,
  lost,  // by every controller that breaks no guarantee before an assumption is broken
};

// Passes a winning strategy to `take`, if that is set. Throws OutOfScope if it can tell
// neither verdict. Starts a BddSession of its own.
Verdict solve(const Arena& part, arena::Names& names,
              const std::function<void(const Solution&)>& take);

// Whether the environment can always keep the safety assumptions, whatever the outputs are.
bool can_keep_assumptions(const Arena& whole);

}  // namespace stator::timed
