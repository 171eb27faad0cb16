// A convex set of values of some bounded integer clocks, as a difference-bound matrix (Dill, 1989).
#pragma once

#include <cstdint>
#include <vector>

namespace stator::timed {

// clock `left` - clock `right` <= limit. Clocks are numbered from 1, and 0 is the constant zero.
struct Bound {
  int left = 0, right = 0;
  std::int64_t limit = 0;

  Bound opposite() const { return {right, left, -limit - 1}; }
  auto operator<=>(const Bound&) const = default;
};

// Never empty, and every bound is as tight as it can be.
class Zone {
 public:
  // Clock i takes every value from 0 to greatest[i - 1].
  explicit Zone(const std::vector<std::int64_t>& greatest);

  int clocks() const { return size_ - 1; }
  std::int64_t limit(int left, int right) const { return limits_[left * size_ + right]; }
  bool implies(const Bound& bound) const { return limit(bound.left, bound.right) <= bound.limit; }
  bool admits(const Bound& bound) const { return !implies(bound.opposite()); }
  bool includes(const Zone& other) const;
  bool operator==(const Zone&) const = default;

  void restrict(const Bound& bound);  // which it admits
  void assign(int clock, std::int64_t value);
  void shift(int clock, std::int64_t amount);
  // Lets these clocks fall together by any amount, as far as zero, while the others stand still.
  void fall(const std::vector<int>& moving);
  // The same for one clock.
  void sink(int clock);
  // Lets one rise by any amount, as far as `greatest`.
  void rise(int clock, std::int64_t greatest);

 private:
  std::int64_t& at(int left, int right) { return limits_[left * size_ + right]; }
  void tighten();

  int size_;
  std::vector<std::int64_t> limits_;
};

}  // namespace stator::timed
