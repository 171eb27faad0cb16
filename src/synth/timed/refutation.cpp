#include "synth/timed/refutation.h"

#include "synth/timed/reachability.h"

namespace stator::timed {
namespace {

// A schedule that fails does so within a few rounds of all the timers.
constexpr int rounds_of_timers = 3;

// Values of the inputs and the atoms that are possible in every state, and that keep as many
// deadlines pending as they can. False if there are none.
bdd steady_requests(const Game& game) {
  Encoding& encoding = game.encoding;
  const bdd picked = encoding.set_of({Kind::input, Kind::atom});
  const bdd state = encoding.set_of({Kind::state, Kind::expiry});
  const bdd possible = bdd_exist(game.possible, encoding.set_of({Kind::loose_atom}));
  bdd options = bdd_appall(bdd_exist(possible, picked), possible, bddop_imp, state);
  const bdd others = state & encoding.set_of({Kind::output, Kind::loose_atom});
  for (const Clock& clock : encoding.clocks) {
    const bdd asks = options & bdd_exist(clock.start, others);
    if (clock.timer.is_deadline && !dd::is_false(asks)) options = asks;
  }
  return bdd_satoneset(options, picked, bddfalse);
}

}  // namespace

bool is_lost_to_steady_requests(const Game& game) {
  Encoding& encoding = game.encoding;
  const bdd requests = steady_requests(game);
  if (dd::is_false(requests)) return false;
  const bdd situations = game.possible & requests;
  Reachability::Search search;
  for (int i = 0; i < std::ssize(encoding.clocks); ++i) {
    search.tracked.push_back(i);
    search.horizon += rounds_of_timers * encoding.clocks[i].timer.duration;
  }
  search.bad =
      bdd_relprod(situations, (!game.assumable) | game.breaking | (game.allowed - game.separated),
                  encoding.set_of({Kind::input, Kind::output, Kind::atom, Kind::loose_atom}));
  return search.horizon > 0 &&
         Reachability(encoding, situations & game.allowed).states(search).has_value();
}

}  // namespace stator::timed
