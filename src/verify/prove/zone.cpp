#include "verify/prove/zone.h"

#include <algorithm>
#include <functional>

namespace stator::prove {

Zone::Zone(const std::vector<Interval>& ranges)
    : size_(static_cast<int>(ranges.size())), bounds_(ranges.size() * ranges.size()) {
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < size_; ++j) at(i, j) = i == j ? 0 : ranges[i].hi - ranges[j].lo;
  }
}

bool Zone::includes(const Zone& other) const {
  return std::equal(bounds_.begin(), bounds_.end(), other.bounds_.begin(), std::greater_equal());
}

bool Zone::constrain(int i, int j, Bound most) {
  if (most >= bound(i, j)) return true;
  if (most + bound(j, i) < 0) return false;
  for (int from = 0; from < size_; ++from) {
    for (int to = 0; to < size_; ++to) {
      at(from, to) = std::min(bound(from, to), bound(from, i) + most + bound(j, to));
    }
  }
  return true;
}

bool Zone::intersect(const Zone& other) {
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < size_; ++j) {
      if (!constrain(i, j, other.bound(i, j))) return false;
    }
  }
  return true;
}

Zone Zone::after(const std::vector<Update>& updates) const {
  Zone next = *this;
  for (int i = 0; i < size_; ++i) {
    for (int j = 0; j < size_; ++j) {
      if (i == j) continue;
      next.at(i, j) =
          bound(updates[i].source, updates[j].source) + updates[i].offset.hi - updates[j].offset.lo;
    }
  }
  return next;
}

Zone Zone::relaxed(const std::vector<Slack>& slacks) const {
  Zone wider = *this;
  for (const auto& [i, j, most] : slacks) wider.at(i, j) = std::max(wider.bound(i, j), most);
  for (int via = 0; via < size_ && !slacks.empty(); ++via) {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < size_; ++j) {
        wider.at(i, j) = std::min(wider.bound(i, j), wider.bound(i, via) + wider.bound(via, j));
      }
    }
  }
  return wider;
}

}  // namespace stator::prove
