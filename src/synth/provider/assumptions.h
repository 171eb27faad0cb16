// The safety part of the assumptions: for env_fault, and so that a controller keeps to it.
#pragma once

#include <vector>

#include "synth/abstraction/meaning.h"

namespace stator::provider {

game::SafetyMonitor watch_assumptions(const abstraction::Problem& problem,
                                      const abstraction::Meaning& meaning);

// Whether the choice of one of `signals` can break an assumption on the spot. Needs no BddSession.
bool can_break_assumptions(const abstraction::Problem& problem, const std::vector<int>& signals);

// Of `moves`, those that break no assumption, and the rest only where there is no such move.
bdd sparing(const bdd& moves, const bdd& violated, const bdd& outputs);

struct FaultMonitor {
  theory::Term violated = theory::truth(false);
  std::vector<abstraction::Memory> state;
};

// Needs no BddSession.
FaultMonitor make_fault_monitor(const abstraction::Lowering& lowering,
                                const abstraction::Clauses& clauses);

}  // namespace stator::provider
