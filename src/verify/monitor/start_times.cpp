#include "verify/monitor/start_times.h"

#include <algorithm>
#include <utility>

namespace stator::monitor {

void StartTimes::drop_oldest() {
  if (++runs_[head_].first <= runs_[head_].last) return;
  if (2 * ++head_ < runs_.size()) return;
  runs_.erase(runs_.begin(), runs_.begin() + std::ptrdiff_t(head_));
  head_ = 0;
}

void StartTimes::drop_subsumed(const Subsumption& rule) {
  if (rule.keeps == Subsumption::Keeps::all) return;
  const std::int64_t kept = rule.keeps == Subsumption::Keeps::oldest ? oldest() : newest();
  runs_.resize(1);
  runs_[0] = {kept, kept};
  head_ = 0;
}

void StartTimes::add(std::int64_t step, const Subsumption& rule) {
  if (empty() || step > newest() + rule.gap) {
    runs_.push_back({step, step});
  } else if (step >= newest()) {
    runs_.back().last = step;
  } else {
    insert({step, step}, rule.gap);
  }
  drop_subsumed(rule);
}

// The newer runs are the ones that move, since adding at the end is cheap.
void StartTimes::take_all_of(StartTimes& other, const Subsumption& rule) {
  if (other.oldest() < oldest()) std::swap(*this, other);
  for (const Run& run : other.runs()) insert(run, rule.gap);
  other.clear();
  drop_subsumed(rule);
}

void StartTimes::insert(Run run, std::int64_t gap) {
  const auto first =
      std::partition_point(runs_.begin() + std::ptrdiff_t(head_), runs_.end(),
                           [&](const Run& each) { return each.last + gap < run.first; });
  auto end = first;
  for (; end != runs_.end() && end->first <= run.last + gap; ++end) {
    run = {std::min(run.first, end->first), std::max(run.last, end->last)};
  }
  if (first == end) {
    runs_.insert(first, run);
  } else {
    *first = run;
    runs_.erase(first + 1, end);
  }
}

}  // namespace stator::monitor
