// Whether a controller, running, can come to a given step: by search over terms or over bits.
#pragma once

#include <optional>
#include <vector>

#include "synth/abstraction/lower.h"

namespace stator::provider {

// Every variable that is not in `state` is an input.
struct ClosedLoop {
  std::vector<abstraction::Memory> state;
  theory::Term goes_on;  // the steps that count
};

struct Reached {
  theory::Assignment values;  // of the state and the inputs
  int step = 0;
};

// The earliest step that satisfies `target`. Throws Status::unknown if it lies too deep to tell.
// Needs a BddSession.
std::optional<Reached> reach(const ClosedLoop& loop, theory::Term target);

// The same, by the method for bounded types alone.
std::optional<Reached> reach_by_bits(const ClosedLoop& loop, theory::Term target);

}  // namespace stator::provider
