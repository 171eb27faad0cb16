// One step of the game on an encoding. The environment picks the inputs and the atoms, the timers
// expire, and then the controller picks its outputs.
#pragma once

#include "synth/timed/encoding.h"

namespace stator::timed {

// Who picks the loose atoms. What the pessimistic game wins is won, and what the optimistic one
// loses is lost.
enum class Outlook { pessimistic, optimistic };

struct Game {
  Encoding& encoding;
  bdd possible;   // holds in every step, of all but the outputs
  bdd assumable;  // some outputs keep the assumptions; after any other step the game is won
  bdd allowed;    // the outputs keep the assumptions and the guarantees
  bdd separated;  // the step keeps the arena exact
  bdd breaking;   // the outputs break an assumption that others would keep; that wins too
  std::vector<bdd> goals, fairness;
  Term turn;  // a free output for a strategy's own use, which a register remembers; or null

  // The states from which the controller can always make one of `moves`.
  bdd can_force(const bdd& moves, Outlook outlook) const;

  // Holds again and again on every run, since a timer that is left alone expires.
  bdd makes_progress(const Clock& clock) const;
};

// In each situation, those of `moves` that are in the earliest of `ranks` that has any; else all.
bdd preferring(bdd moves, const std::vector<bdd>& ranks, const bdd& outputs);

// Stops each timer as soon as nothing can read it again before its next start (Daws and Yovine,
// RTSS 1996). Fewer then run together. Timers that `pinned` reads are left alone.
void stop_unread_timers(Game& game, const std::set<Term>& pinned);

// A run with infinitely many steps `away` has infinitely many steps `back`.
struct Rebound {
  bdd away, back;
};

// Whether some infinite run of `steps` is fair, and yet comes to miss a goal for ever.
bool can_starve(const Game& game, const bdd& steps, const std::vector<Rebound>& rebounds);

}  // namespace stator::timed
