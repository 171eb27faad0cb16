// Blame assignment on traces that end in a loop.
#include <fmt/core.h>

#include <algorithm>

#include "verify/monitor/blame.h"
#include "verify/monitor/breach.h"

namespace stator::monitor {

void BlameAssignment::begin_loop() {
  run_.loop = Loop{.start = run_.steps, .memory = evaluator_.memory()};
}

void BlameAssignment::remember(const Step& step) {
  Loop& loop = *run_.loop;
  loop.flags.push_back(step.flags);
  if (step.frame != nullptr) {
    loop.frames.emplace_back(step.frame, step.frame + stride_);
  } else {
    loop.rows.push_back(*step.row);
  }
}

void BlameAssignment::repeat_loop() {
  Loop& loop = *run_.loop;
  loop.memory = evaluator_.memory();
  loop.truths.clear();
  for (std::size_t i = 0; i < loop.flags.size(); ++i) {
    take({loop.frames.empty() ? nullptr : loop.frames[i].data(),
          loop.rows.empty() ? nullptr : &loop.rows[i], loop.flags[i]});
  }
}

void BlameAssignment::close_loop() {
  ensure(run_.loop && !run_.loop->flags.empty(), "a loop has a step");
  run_.given_steps = run_.steps;
  // No memory feeds a number back to itself, so a few turns make the atoms periodic.
  while (evaluator_.memory() != run_.loop->memory) repeat_loop();
  if (spec_->finite) {
    close_finite_loop();
  } else {
    close_infinite_loop();
  }
  run_.is_closed = true;
  run_.loop.reset();
}

void BlameAssignment::close_infinite_loop() {
  const Loop& loop = *run_.loop;
  for (const std::size_t i : tracked_) {
    const Conjunct& conjunct = list_.conjuncts[i];
    if (run_.broken[i] || conjunct.tracker->holds_if_followed_by(loop.truths)) continue;
    note_break(i, breach_in_loop(*spec_, list_, conjunct, loop.start, steps() - 1));
  }
}

// A formula cannot count turns of a loop beyond its depth, once its bounds have run out.
void BlameAssignment::close_finite_loop() {
  const std::int64_t period = run_.loop->flags.size();
  std::int64_t turns = 0;
  for (const std::size_t i : tracked_) {
    const Formula& formula = list_.conjuncts[i].tracker->formula();
    turns = std::max(turns, formula.horizon / period + 2 * formula.depth + 2);
  }
  for (; turns > 0 && !run_.finished; --turns) repeat_loop();
  if (run_.finished || run_.is_out_of_range) return;
  suspect({.subject = Subject::port,
           .label = "finished",
           .step = run_.loop->start,
           .in_loop = true,
           .message = fmt::format("the trace never finishes when steps {} to {} repeat for ever",
                                  run_.loop->start, steps() - 1)});
}

bool BlameAssignment::assumptions_hold_if_repeated(const Step& step) const {
  if (is_over()) return false;
  bool has_assumptions = false;
  for (std::size_t i = 0; i < list_.conjuncts.size(); ++i) {
    const Conjunct& conjunct = list_.conjuncts[i];
    if (conjunct.subject != Subject::assumption || standing_of(i) == Standing::met) continue;
    if (conjunct.reads_outputs) return false;
    has_assumptions = true;
  }
  if (!has_assumptions) return true;
  BlameAssignment copy = *this;
  copy.begin_loop();
  copy.step(step);
  copy.close_loop();
  return !copy.is_over();
}

}  // namespace stator::monitor
