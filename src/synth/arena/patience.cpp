#include "synth/arena/patience.h"

#include <algorithm>

namespace stator::arena {

void add_patience(Arena& arena, Term running, std::int64_t margin, Names& names) {
  Timer& deadline = *std::find_if(arena.timers.begin(), arena.timers.end(),
                                  [&](const Timer& timer) { return timer.running == running; });
  Timer wait = deadline;
  wait.running = names.flag(deadline.name + "_waits");
  wait.expires = names.flag(deadline.name + "_is_due");
  wait.start = theory::conjunction({deadline.start, negation(wait.running)});
  wait.duration -= margin;
  wait.is_deadline = false;
  deadline.start = theory::conjunction({wait.expires, deadline.keep});
  deadline.duration = margin;
  arena.timers.push_back(wait);
}

}  // namespace stator::arena
