// The steps in which some pending instances of a formula began, as runs of consecutive steps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace stator::monitor {

// Which of several instances that differ only in their start are worth keeping.
struct Subsumption {
  enum class Keeps { all, oldest, newest };
  Keeps keeps = Keeps::all;
  std::int64_t gap = 1;  // two starts at most this far apart imply those between them
};

class StartTimes {
 public:
  struct Run {
    std::int64_t first = 0, last = 0;
  };

  std::span<const Run> runs() const { return std::span(runs_).subspan(head_); }
  bool empty() const { return runs_.empty(); }
  std::int64_t oldest() const { return runs_[head_].first; }
  std::int64_t newest() const { return runs_.back().last; }

  void clear() {
    runs_.clear();
    head_ = 0;
  }
  void drop_oldest();
  void drop_subsumed(const Subsumption& rule);
  void add(std::int64_t step, const Subsumption& rule);
  void take_all_of(StartTimes& other, const Subsumption& rule);

 private:
  void insert(Run run, std::int64_t gap);

  std::vector<Run> runs_;  // in order; those before `head_` are gone
  std::size_t head_ = 0;
};

}  // namespace stator::monitor
