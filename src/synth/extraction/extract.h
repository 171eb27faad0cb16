// From a winning strategy to logic: the few latches and counters that it needs, and their formulas.
#pragma once

#include "synth/extraction/logic.h"
#include "synth/timed/solver.h"

namespace stator::extraction {

Logic extract(const timed::Solution& solution, arena::Names& names);

}  // namespace stator::extraction
