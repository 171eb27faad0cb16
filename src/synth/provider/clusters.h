// Skolem functions for the choices of one group, as few as will do: a function that serves several
// choices saves its multiplexer, and often the state that would have driven it.
#pragma once

#include <vector>

#include "synth/abstraction/cover.h"
#include "synth/provider/contribution.h"

namespace stator::provider {

struct UsedChoice {
  const abstraction::Choice* choice = nullptr;
  bdd selected;
  theory::Term care;  // over inputs; holds whenever the choice is selected, and within its domain
};

std::vector<Wiring::Case> cluster(const std::vector<UsedChoice>& used, const theory::Terms& outputs,
                                  abstraction::Domains& domains);

// `formula` with each output replaced by its function.
theory::Term apply(theory::Term formula, const theory::Terms& outputs,
                   const theory::Terms& functions);

}  // namespace stator::provider
