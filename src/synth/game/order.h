// A first order for the variables of decision diagrams, from the shape of the formulas.
#pragma once

#include <optional>
#include <vector>

#include "synth/game/past.h"
#include "synth/game/tactic.h"

namespace stator::game {

// All signals and registers, first to last. Without an `ordering`, the signals keep theirs.
std::vector<int> signal_order(const PastFree& source, int signal_count,
                              std::optional<Ordering> ordering);

}  // namespace stator::game
