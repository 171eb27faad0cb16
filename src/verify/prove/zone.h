// Sets of values of integer clocks, as difference-bound matrices (Dill, "Timing assumptions and
// verification of finite-state concurrent systems"). Clock 0 is the constant 0.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

namespace stator::prove {

// No clock is wider than this, so a sum of a few bounds cannot overflow.
constexpr int widest_clock_bits = 52;
using Bound = std::int64_t;

struct Interval {
  Bound lo = 0, hi = 0;
};

// A clock's next value is that of `source` now, plus some number in `offset`.
struct Update {
  int source = 0;
  Interval offset;
};

// Every bound is as tight as the others allow, so inclusion is decided bound by bound.
class Zone {
 public:
  explicit Zone(const std::vector<Interval>& ranges);  // one for each clock, and 0..0 first

  int size() const { return size_; }
  Bound bound(int i, int j) const { return bounds_[i * size_ + j]; }  // on clock i less clock j
  bool includes(const Zone& other) const;

  // Each says whether any value is left. If none is, the zone must not be used again.
  bool constrain(int i, int j, Bound most);
  bool intersect(const Zone& other);

  Zone after(const std::vector<Update>& updates) const;  // one for each clock

  // A bound that is raised to `most`, if it is below that.
  struct Slack {
    int i = 0, j = 0;
    Bound most = 0;
  };
  Zone relaxed(const std::vector<Slack>& slacks) const;

  auto operator<=>(const Zone& other) const = default;

 private:
  Bound& at(int i, int j) { return bounds_[i * size_ + j]; }

  int size_;
  std::vector<Bound> bounds_;
};

}  // namespace stator::prove
