// From the requirements of an arena to its game.
#pragma once

#include "synth/timed/atoms.h"
#include "synth/timed/game.h"

namespace stator::timed {

// All that holds in each step before the first that breaks a requirement.
Term requirements_of(const Arena& arena);

// The separations that bear on the state in `cone`.
Terms separations_in(const Arena& arena, const std::set<Term>& cone);

// A requirement that no move of its step affects, and that reads wide registers, is no part of the
// game. It is added to `claims`. `outside` are the other terms that read the state beside the game.
// This also orders the variables.
Game set_up(Encoding& encoding, AtomRelation& atoms, Term turn, Terms outside, bool tracks_data,
            Terms& claims);

// Adds to `possible` which expiries and control states go together. False if there is nothing to
// learn.
bool learn_order_of_expiries(Game& game);

}  // namespace stator::timed
