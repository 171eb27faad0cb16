// The successors of a set of steps, without a transition relation or a second copy of the latches.
#pragma once

#include <vector>

#include "synth/game/machine.h"

namespace stator::game {

class Image {
 public:
  explicit Image(Latches latches);

  // `steps` is over latches and any other variables; the result is over latches.
  bdd operator()(const bdd& steps) const;

 private:
  Latches latches_;          // in the order of their variables
  std::vector<bdd> unread_;  // for each, the variables that no later one reads
  bdd never_read_;
};

}  // namespace stator::game
