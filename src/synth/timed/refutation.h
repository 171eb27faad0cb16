// A quick way to lose a game of several deadlines: the environment makes every request all the
// time. That leaves one player, so a search forwards tells whether any schedule lasts.
#pragma once

#include "synth/timed/game.h"

namespace stator::timed {

// True only if every controller breaks a guarantee, and can break no assumption before.
bool is_lost_to_steady_requests(const Game& game);

}  // namespace stator::timed
