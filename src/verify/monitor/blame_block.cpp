// The fast path of blame assignment, for the long stretches of a run in which nothing goes wrong.
#include <algorithm>
#include <numeric>

#include "verify/monitor/blame.h"

namespace stator::monitor {

void BlameAssignment::step(const trace::Frames& frames) {
  for (std::size_t at = 0; at < frames.size();) {
    if (is_routine()) {
      at += take_block(frames, at, std::min(Block::capacity, frames.size() - at));
    } else {
      step({frames[at], nullptr, frames[at][0]});
      ++at;
    }
  }
}

// Each step that is not routine ends this for good.
bool BlameAssignment::is_routine() const {
  return evaluator_.is_all_words() && !spec_->finite && !run_.loop && !run_.suspect &&
         !run_.violation && !run_.broken_assumption && !run_.stray_hint && !run_.fault_has_risen;
}

// Stops after the first step that is not routine, and gives the number of steps taken.
std::size_t BlameAssignment::take_block(const trace::Frames& frames, std::size_t first,
                                        std::size_t count) {
  block_.fill(evaluator_, frames, first, count);
  std::size_t routine = 0;
  while (routine < count && frames[first + routine][0] == 0) ++routine;
  for (const int slot : invariant_slots_) {
    routine =
        std::find(block_.column(slot), block_.column(slot) + routine, 0) - block_.column(slot);
  }
  bool breaks_tracker = false;
  for (std::size_t step = 0; step < routine && !tracked_.empty(); ++step) {
    const Truths truths = block_.truths(step);
    for (const std::size_t i : tracked_) breaks_tracker |= list_.conjuncts[i].tracker->step(truths);
    if (breaks_tracker) routine = step;
  }

  for (std::size_t i = 0; i < triggers_.size(); ++i) {
    const trace::Word* premise = block_.column(list_.premises[i].slot);
    triggers_[i] = std::accumulate(premise, premise + routine, triggers_[i]);
  }
  block_.skip(evaluator_, routine);
  run_.steps += std::int64_t(routine);
  if (routine == count) return count;
  const trace::Word* frame = frames[first + routine];
  step({.frame = frame, .flags = frame[0], .has_broken_tracker = breaks_tracker});
  return routine + 1;
}

}  // namespace stator::monitor
