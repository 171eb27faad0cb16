// The states are taken in the order of their bounds, as in Dijkstra's algorithm.
#include "synth/timed/latency.h"

namespace stator::timed {

std::optional<bdd> answered_in_time(const Game& game, const bdd& steps, const Clock& deadline) {
  Encoding& encoding = game.encoding;
  const bdd in_time = bdd_nithvar(deadline.expires);
  const bdd signals = encoding.set_of(
      {Kind::input, Kind::output, Kind::atom, Kind::loose_atom, Kind::bound, Kind::test});
  const bdd unknown = signals & encoding.set_of({Kind::expiry});
  bdd deadlines = bddtrue;
  for (const Clock& clock : encoding.clocks) {
    if (clock.timer.is_deadline) deadlines &= bdd_ithvar(clock.expires);
  }
  const dd::Substitution next = encoding.next_state();
  const bdd waits = (steps & in_time) - game.makes_progress(deadline);
  const bdd opens = steps & deadline.start;

  bdd late = bdd_exist(waits, unknown);  // the states that have no bound yet
  std::map<std::int64_t, bdd> bounded = {{1, bddfalse}};
  for (bool is_first = true; !bounded.empty(); is_first = false) {
    const auto [bound, states] = *bounded.begin();
    bounded.erase(bounded.begin());
    if (bound > deadline.timer.duration) break;
    if (!is_first && !dd::intersects(late, states)) continue;
    late -= states;
    const bdd stays_late = next(late);
    if (!dd::intersects(opens, stays_late)) return !bdd_exist(waits, signals & deadlines);
    const bdd lingers = waits & late & stays_late;
    bounded[bound + 1] |= late - bdd_exist(lingers, unknown);
    for (const Clock& clock : encoding.clocks) {
      if (clock.timer.is_deadline) continue;
      bdd inside = (late & bdd_ithvar(clock.running)) -
                   bdd_relprod(lingers, game.makes_progress(clock), unknown);
      for (bdd before = bddfalse; inside != before;) {
        before = inside;
        inside -= bdd_relprod(lingers & inside, !next(inside), unknown);
      }
      if (!dd::is_false(inside)) bounded[bound + clock.timer.duration] |= inside;
    }
  }
  return std::nullopt;
}

}  // namespace stator::timed
