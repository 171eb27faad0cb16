// Other tools as the Boolean engine.
#pragma once

#include <optional>

#include "synth/game/game.h"

namespace stator::game {

// A controller, or nothing if there is none. Neither answer is taken on trust: the tool's
// controller, or its strategy for the environment, is model-checked. Throws Status::failure if the
// tool is missing, fails or is wrong.
std::optional<Aig> external_controller(const Game& game, Engine engine);

}  // namespace stator::game
