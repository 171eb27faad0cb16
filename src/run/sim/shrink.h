// Makes a failing run short and plain, by delta debugging (Zeller and Hildebrandt, 2002): it drops
// ever smaller stretches of steps, and then moves each input towards zero.
#pragma once

#include <cstdint>

#include "run/sim/trial.h"
#include "run/stimulus/input.h"

namespace stator::sim {

// The result fails on the same requirement. The device takes about `budget` more steps at most.
Trial shrink(Trial failure, Trials& trials, const stimulus::Inputs& inputs, std::int64_t budget);

}  // namespace stator::sim
