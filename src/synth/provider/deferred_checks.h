// Steps at which objectives or constraints have no answer. Such a step is an error only if the
// finished controller can come to it.
#pragma once

#include <optional>
#include <vector>

#include "synth/abstraction/meaning.h"
#include "synth/provider/preferences.h"
#include "synth/provider/reachability.h"

namespace stator::provider {

struct DeferredCheck {
  bdd selected;  // the steps that have these allowed moves
  theory::Term inputs;
  theory::Term allowed;
  std::optional<theory::GoalFault> fault;  // otherwise a constraint is unmet
};

// Throws the error of the earliest check that `loop` reaches, if it reaches one.
void settle(const std::vector<DeferredCheck>& checks, const ClosedLoop& loop,
            const abstraction::Meaning& meaning, const Preferences& preferences,
            const abstraction::Lowering& lowering);

}  // namespace stator::provider
