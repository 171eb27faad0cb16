// The Delta-2 normal form of formulas over infinite traces.
#pragma once

#include "synth/game/formula.h"

namespace stator::game {

// An equivalent Boolean combination of recurrence and persistence formulas.
Formula normal_form(Formulas& formulas, Formula formula);

}  // namespace stator::game
