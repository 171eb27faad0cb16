// The inputs that the generator holds while a timer runs.
#include <algorithm>

#include "run/stimulus/generator.h"

namespace stator::stimulus {

// The first two attempts follow all the timer's hints: with the trigger gone after one step, and
// with the trigger kept. Later ones leave some to chance.
void Generator::hold_for(const monitor::Timer& timer, int attempt) {
  const auto follow = [&](const std::vector<monitor::SlotTruth>& hints, trace::Word* frame) {
    for (const auto [slot, truth] : hints) {
      if (attempt < 2 || !random_.one_in(4)) directed_.force(slot, truth, frame);
    }
  };
  held_.resize(2);
  trace::Word *first = held_[0], *rest = held_[1];
  for (RandomDriver& driver : drivers_) {
    driver.retune(random_);
    driver.turn(random_, world_.last_step(), first);
  }
  follow(timer.waiting, first);
  follow(timer.trigger, first);
  std::copy_n(first, held_.stride(), rest);
  if (timer.is_restarted_by_trigger && attempt % 2 == 0) {
    for (const auto [slot, truth] : timer.trigger) {
      if (directed_.force(slot, !truth, rest)) break;
    }
  }
  follow(timer.waiting, rest);
  if (is_free_ || world_.has_dead_ends()) return;
  keep_assumptions(first);
  keep_assumptions(rest);
}

void Generator::take_held(trace::Word* frame) {
  std::copy_n(held_[0], held_.stride(), frame);
  if (held_.size() > 1) held_.drop_front(1);
}

}  // namespace stator::stimulus
