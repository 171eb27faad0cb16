// A strategy, checked in closed loop at the real constants. However it was guessed, only what
// passes here becomes a controller.
#pragma once

#include <optional>

#include "synth/timed/game.h"
#include "synth/timed/trends.h"

namespace stator::timed {

struct Strategy {
  bdd moves;                       // one value for each control output but the choices
  theory::Substitution functions;  // of all other outputs
  bdd invariant = bddtrue;         // over state and bounds; holds at first, and `moves` keep it
};

// What the diagrams leave to the solver. None of it reads a control move of its own step.
struct DataClaims {
  Terms claims;
  Term requirements;  // all of them, which hold before the first step that breaks one
};

// The steps that can occur up to a fault, if the strategy meets every requirement.
std::optional<bdd> check_closed_loop(const Game& game, const Strategy& strategy,
                                     const DataClaims& data, const std::vector<Gauge>& gauges);

}  // namespace stator::timed
