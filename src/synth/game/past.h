// Past operators as registers.
#pragma once

#include <vector>

#include "synth/game/ltl.h"

namespace stator::game {

struct PastFree {
  std::vector<Ltl> formulas;  // with no past operator

  // Register i is the signal `signal_count + i`. It is false in the first step, and after that it
  // is what registers[i], which has no temporal operator, was one step before.
  std::vector<Ltl> registers;
};

// Holds on finite and on infinite traces alike.
PastFree remove_past(const std::vector<Ltl>& formulas, int signal_count);

}  // namespace stator::game
