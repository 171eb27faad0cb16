// When a run holds its inputs still, so that timers reach their end. Random inputs restart a long
// timer again and again. So each timer that has not expired gets a stretch of its own, the shortest
// first, and further stretches that are longer and more varied while the run has room.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "run/stimulus/generator.h"

namespace stator::stimulus {

class HoldSchedule {
 public:
  HoldSchedule(Generator& generator, std::int64_t steps) : generator_(generator), steps_(steps) {}

  // Begins or ends a hold after `now` steps, and gives the most steps to take before the next call.
  std::int64_t advance(const std::vector<monitor::Timer>& timers, std::int64_t now);

 private:
  std::optional<std::size_t> choose(const std::vector<monitor::Timer>& timers, std::int64_t now);

  Generator& generator_;
  std::int64_t steps_;         // of the whole run
  std::vector<int> attempts_;  // by timer
  std::int64_t held_steps_ = 0;

  std::int64_t end_ = 0;                // of the present stretch, held or not
  std::optional<std::int64_t> start_;   // of the present hold
  std::optional<std::size_t> awaited_;  // the timer whose expiry ends it early
};

// A length of run that leaves room to hold the inputs for timers of these lengths.
std::int64_t steps_with_room_for(const std::vector<std::int64_t>& lengths);

}  // namespace stator::stimulus
