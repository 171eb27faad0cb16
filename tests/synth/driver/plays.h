// Plays of a synthesized controller, or of an opponent, judged by the monitor.
#pragma once

#include <gtest/gtest.h>

#include "backend/circuit/design.h"
#include "backend/circuit/model.h"
#include "frontend/spec/spec.h"
#include "synth/driver/small_game.h"

namespace stator::small {

circuit::Model model_of(const spec::Spec& spec, const circuit::Design& design);

// Runs the circuit on inputs that loop, until its state repeats, and judges the infinite trace.
testing::AssertionResult meets_specification(const spec::Spec& spec, const circuit::Design& design,
                                             Generator& generator);

// Plays random memoryless controllers against the opponent of an unrealizable specification.
testing::AssertionResult opponent_always_wins(const spec::Spec& spec, Generator& generator);

// The number of seeds for a property test: `usual`, or $STATOR_SEEDS for a longer search.
unsigned seeds(unsigned usual);

}  // namespace stator::small
