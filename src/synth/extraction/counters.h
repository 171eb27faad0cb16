// Timers as counters. The controller keeps only the timers that it needs, and those that never run
// together share a counter (Daws and Yovine, RTSS 1996).
#pragma once

#include "synth/extraction/draft.h"

namespace stator::extraction {

// Afterwards the draft reads the counters, and no timer's expiry. Returns sets of variables that
// are worth doing without all at once.
std::vector<std::vector<int>> add_counters(Draft& draft);

}  // namespace stator::extraction
