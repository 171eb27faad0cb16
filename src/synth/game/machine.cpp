// Reachability and determinisation. gates.cpp has the way to a circuit,
// and safety_monitor.cpp the monitor.
#include "synth/game/machine.h"

#include <algorithm>
#include <limits>

#include "logic/bdd/diagrams.h"
#include "synth/game/image.h"
#include "synth/game/interval.h"

namespace stator::game {

bdd initial_state(const Latches& latches) {
  std::vector<bdd> zeros;
  for (const Latch& latch : latches) zeros.push_back(bdd_nithvar(latch.variable));
  return conjunction(zeros);
}

std::optional<bdd> reachable_states(const Latches& latches, const bdd& moves, int max_steps) {
  const Image image(latches);
  bdd reached = initial_state(latches);
  bdd frontier = reached;
  for (int step = 0;; ++step) {
    frontier = image(frontier & moves) - reached;
    if (is_false(frontier)) return reached;
    if (step == max_steps) return std::nullopt;
    reached |= frontier;
  }
}

bdd reachable_states(const Latches& latches, const bdd& moves) {
  return reachable_states(latches, moves, std::numeric_limits<int>::max()).value();
}

std::vector<bdd> determinize(const bdd& relation, const std::vector<int>& outputs,
                             const bdd& care) {
  std::vector<bdd> functions;
  bdd remaining = relation & care;
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    const bdd options = bdd_exist(remaining, variable_set({output + 1, outputs.end()}));
    const bdd may_rise = bdd_restrict(options, bdd_ithvar(*output));
    const bdd may_fall = bdd_restrict(options, bdd_nithvar(*output));
    const Interval forced{may_rise - may_fall, may_fall - may_rise};
    functions.push_back(small_function(without_variables(forced, support_of(options))));
    remaining = bdd_compose(remaining, functions.back(), *output);
  }
  return functions;
}

}  // namespace stator::game
