// Games in the terms that other tools take.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "synth/game/game.h"

namespace stator::game {

// An equi-realizable game with no rules and no past operators. Registers are further outputs.
Game plain_game(const Game& game);

// In the syntax of TLSF, which Spot and Strix read too, bounds apart. `names` may name any
// subformula, and must name the signals.
enum class Dialect { infinite, finite, unrolled };
std::string exported_text(Ltl formula, const std::map<Ltl, std::string>& names, Dialect dialect);

}  // namespace stator::game
