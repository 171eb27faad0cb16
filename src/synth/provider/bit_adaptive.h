// A controller from a game over bits: the Boolean controller computes each bit of each output.
#pragma once

#include "synth/game/solve.h"
#include "synth/provider/contribution.h"
#include "synth/provider/preferences.h"
#include "synth/registers/bit_problem.h"

namespace stator::provider {

// The variables that the preferences read must have signals.
Contribution steer_bits(registers::BitProblem& bits, const game::Solution& solution,
                        const Preferences& preferences);

}  // namespace stator::provider
