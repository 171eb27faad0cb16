#include "synth/timed/zone.h"

#include <algorithm>

namespace stator::timed {

Zone::Zone(const std::vector<std::int64_t>& greatest)
    : size_(static_cast<int>(greatest.size()) + 1), limits_(size_ * size_) {
  for (int left = 1; left < size_; ++left) {
    for (int right = 0; right < size_; ++right) {
      if (left != right) at(left, right) = greatest[left - 1];
    }
  }
}

bool Zone::includes(const Zone& other) const {
  return std::equal(limits_.begin(), limits_.end(), other.limits_.begin(), std::greater_equal<>());
}

void Zone::restrict(const Bound& bound) {
  if (implies(bound)) return;
  for (int left = 0; left < size_; ++left) {
    const std::int64_t to_right = at(left, bound.left) + bound.limit;
    if (to_right >= at(left, bound.right)) continue;
    for (int right = 0; right < size_; ++right) {
      at(left, right) = std::min(at(left, right), to_right + at(bound.right, right));
    }
  }
}

void Zone::assign(int clock, std::int64_t value) {
  for (int other = 0; other < size_; ++other) {
    if (other == clock) continue;
    at(clock, other) = value + at(0, other);
    at(other, clock) = at(other, 0) - value;
  }
}

void Zone::shift(int clock, std::int64_t amount) {
  for (int other = 0; other < size_; ++other) {
    if (other == clock) continue;
    at(clock, other) += amount;
    at(other, clock) -= amount;
  }
}

void Zone::fall(const std::vector<int>& moving) {
  for (int still = 0; still < size_; ++still) {
    if (std::find(moving.begin(), moving.end(), still) != moving.end()) continue;
    for (const int clock : moving) at(still, clock) = at(still, 0);
  }
  tighten();
}

void Zone::sink(int clock) {
  for (int other = 0; other < size_; ++other) {
    if (other != clock) at(other, clock) = at(other, 0);
  }
}

void Zone::rise(int clock, std::int64_t greatest) {
  for (int other = 0; other < size_; ++other) {
    if (other != clock) at(clock, other) = greatest + at(0, other);
  }
}

void Zone::tighten() {
  for (int via = 0; via < size_; ++via) {
    for (int left = 0; left < size_; ++left) {
      for (int right = 0; right < size_; ++right) {
        at(left, right) = std::min(at(left, right), at(left, via) + at(via, right));
      }
    }
  }
}

}  // namespace stator::timed
