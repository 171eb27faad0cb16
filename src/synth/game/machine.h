// Mealy machines as binary decision diagrams.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/aig/aig.h"
#include "logic/bdd/diagrams.h"
#include "synth/game/ltl.h"

namespace stator::game {

using namespace dd;

bdd initial_state(const Latches& latches);

// The states that steps within `moves`, a set over latches and any other variables, can reach.
bdd reachable_states(const Latches& latches, const bdd& moves);
// Likewise, or nothing if some state takes more than `max_steps` to reach.
std::optional<bdd> reachable_states(const Latches& latches, const bdd& moves, int max_steps);

// A small function for each of `outputs`, over the other variables, such that together they meet
// `relation` wherever `care` holds and some outputs do.
std::vector<bdd> determinize(const bdd& relation, const std::vector<int>& outputs, const bdd& care);

struct Machine {
  struct Input {
    std::string name;
    int variable = 0;
  };
  struct Output {
    std::string name;
    bdd function;  // over inputs and latches
  };
  std::vector<Input> inputs;
  Latches latches;
  std::vector<Output> outputs;
  bdd care = bddtrue;  // over inputs and latches: all that ever occurs

  // Named intermediate results. Latches, outputs, `care` and later wires may read them.
  struct Wire {
    int variable = 0;
    bdd function;
  };
  std::vector<Wire> wires;
};

// Uses the don't-cares and drops the latches that no output needs, but does not call ABC. No output
// comes to read an input that its function does not.
Aig to_aig(const Machine& machine);

// Watches for a violation of `formula` that a finite prefix shows, and ignores what is merely
// eventual in it. `violated` is over latches and signals. It holds in the step whose signals break
// the formula, need not hold afterwards, and never holds on a trace that can still satisfy it.
// Its latches come last in the order, so independent requirements are best watched one by one.
struct SafetyMonitor {
  Latches latches;
  bdd violated;
};
SafetyMonitor safety_monitor(Ltl formula, const std::vector<int>& signal_variables, bool finite);

}  // namespace stator::game
