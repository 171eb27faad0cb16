// From an alarm of the zone search back to single steps.
#pragma once

#include "verify/prove/zone_search.h"

namespace stator::prove {

using ControlStep = std::pair<bdd, bdd>;  // between single states, with their selectors

// Steps on which the alarm rests: those of one path to it, and of each cycle that was accelerated.
std::vector<ControlStep> steps_behind_alarm(ZoneGraph& graph, const ZoneTree& tree);

// A run to the alarm in which the clocks keep their guards. Nothing if that takes more than
// `most_steps`, or a cycle of several moves, or if acceleration has added values that no run has.
std::optional<std::vector<ControlStep>> run_to_alarm(ZoneGraph& graph, const ZoneTree& tree,
                                                     std::size_t most_steps);

}  // namespace stator::prove
