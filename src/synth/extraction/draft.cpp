#include "synth/extraction/draft.h"

#include <algorithm>

namespace stator::extraction {
namespace {

// In literals, of which a look-up table holds about three.
constexpr int cost_of_latch = 2, cost_of_atom = 8, cost_of_bound = 16;

}  // namespace

int Draft::add_signal(Signal signal) {
  minimiser.signals.push_back(std::move(signal));
  return static_cast<int>(minimiser.signals.size()) - 1;
}

int Draft::add_function(const bdd& value, int level) {
  return add_signal({value, !value, level, dd::support_of(value)});
}

void Draft::add_latch(int variable, const bdd& next, bool initial) {
  latches[variable] = {add_function(next, level::latch), initial};
  minimiser.needs[variable] = {latches[variable].signal};
}

int Draft::add_wire(const std::string& name, const Signal& signal) {
  const Term wire = names.flag("$" + name);
  const int variable = encoding.add_derived(wire);
  wires.emplace_back(wire, add_signal(signal));
  minimiser.needs[variable] = {wires.back().second};
  minimiser.levels[variable] = signal.level;
  return variable;
}

// Left at the bottom of the order, each such variable could double the diagram.
void Draft::relate(int variable, const bdd& relation) {
  constexpr int few_nodes = 3000;
  if (bdd_nodecount(care) > few_nodes) {
    int lowest = 0;
    for (const int other : dd::support_of(relation)) {
      if (other != variable) lowest = std::max(lowest, bdd_var2level(other));
    }
    std::vector<int> order;
    for (int level = 0; level < bdd_varnum(); ++level) {
      if (bdd_level2var(level) != variable) order.push_back(bdd_level2var(level));
      if (level == lowest) order.push_back(variable);
    }
    dd::set_order(order);
  }
  care &= relation;
}

int Draft::cost_of_state(const std::set<int>& read) const {
  int cost = 0;
  for (const int variable : read) {
    const timed::Kind kind = encoding[variable].kind;
    if (kind == timed::Kind::state || latches.contains(variable)) cost += cost_of_latch;
    if (kind == timed::Kind::bound) cost += cost_of_bound;
    if (kind == timed::Kind::loose_atom || kind == timed::Kind::atom) cost += cost_of_atom;
  }
  return cost;
}

}  // namespace stator::extraction
