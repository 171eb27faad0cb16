// Many rounds of an attractor at once, where all that they do is count down.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "synth/game/board.h"

namespace stator::game {

class Accelerator {
 public:
  struct Leap {
    bdd states;
    bdd counting;  // steps that lower the sum of some counters
  };
  // Those of a leap's states from which the attracting player can force a step into the attractor,
  // or a counting step into the leap's states.
  using Check = std::function<bdd(const Leap&)>;

  explicit Accelerator(const Board& board) : board_(board) {}

  // Call it after each round, with what the round added to the attractor and what is still outside
  // it. Now and then it finds further states that belong to the attractor.
  std::optional<Leap> after_round(const bdd& layer, const bdd& outside, const Check& check);

 private:
  static constexpr std::int64_t first_pause = 8;

  bdd counting_steps(const std::vector<Counter>& counters) const;
  std::optional<Leap> try_leap(const bdd& outside, const Check& check) const;
  std::optional<Leap> extrapolate(const std::vector<Counter>& ticking, const bdd& counting,
                                  const bdd& outside, const Check& check) const;

  const Board& board_;
  std::int64_t rounds_ = 0;
  std::int64_t pause_ = first_pause;
  std::int64_t next_try_ = first_pause;
  bdd recent_;  // the layers of the last few rounds before a try
};

}  // namespace stator::game
