#include "synth/timed/game.h"

#include <algorithm>

namespace stator::timed {

bdd Game::can_force(const bdd& moves, Outlook outlook) const {
  const bdd answered = bdd_exist(moves, encoding.set_of({Kind::output})) | !assumable;
  const bdd picked = encoding.set_of({Kind::input, Kind::expiry, Kind::atom});
  const bdd loose = encoding.set_of({Kind::loose_atom});
  if (outlook == Outlook::pessimistic || dd::is_true(loose)) {
    return bdd_appall(possible, answered, bddop_imp, picked & loose);
  }
  return bdd_appall(bdd_exist(possible, loose), bdd_relprod(possible, answered, loose), bddop_imp,
                    picked);
}

bdd Game::makes_progress(const Clock& clock) const {
  return bdd_nithvar(clock.running) | clock.start | !encoding.state_bit(clock.running).next;
}

bdd preferring(bdd moves, const std::vector<bdd>& ranks, const bdd& outputs) {
  bdd chosen = bddfalse;
  for (const bdd& rank : ranks) {
    const bdd best = moves & rank;
    chosen |= best;
    moves -= bdd_exist(best, outputs);
  }
  return chosen | moves;
}

void stop_unread_timers(Game& game, const std::set<Term>& pinned) {
  Encoding& encoding = game.encoding;
  const bdd signals =
      encoding.set_of({Kind::input, Kind::output, Kind::expiry, Kind::atom, Kind::loose_atom});
  for (const Clock& clock : encoding.clocks) {
    if (pinned.contains(clock.timer.running) || pinned.contains(clock.timer.expires)) continue;
    const bdd flags = bdd_ithvar(clock.running) & bdd_ithvar(clock.expires);
    const auto is_read = [&](const bdd& f) { return bdd_exist(f, flags) - bdd_forall(f, flags); };
    bdd reads = is_read(game.separated) | is_read(clock.start);
    for (const StateBit& bit : encoding.state) {
      if (bit.now != clock.running) reads |= is_read(bit.next);
    }
    for (const Clock& other : encoding.clocks) reads |= is_read(other.start);
    for (const auto* list : {&game.goals, &game.fairness}) {
      for (const bdd& condition : *list) reads |= is_read(condition);
    }
    const bdd steps = bdd_exist(game.allowed & game.possible, flags);
    reads =
        (reads & steps) | is_read(game.allowed) | is_read(game.assumable) | is_read(game.breaking);
    const dd::Substitution next = encoding.next_state();
    bdd live = bddfalse;
    for (bdd before = bddtrue; live != before;) {
      before = live;
      live = bdd_exist(reads | ((steps - clock.start) & next(live)), signals & flags);
    }
    encoding.state_bit(clock.running).next &= clock.start | next(live);
  }
}

// Steps that lie on no fair cycle are removed until none is left to remove (Emerson and Lei).
bool can_starve(const Game& game, const bdd& steps, const std::vector<Rebound>& rebounds) {
  Encoding& encoding = game.encoding;
  std::vector<Rebound> fair = rebounds;

  for (const bdd& condition : game.fairness) fair.push_back({bddtrue, condition});
  for (const Clock& clock : encoding.clocks) fair.push_back({bddtrue, game.makes_progress(clock)});
  const bdd signals = encoding.set_of(
      {Kind::input, Kind::output, Kind::expiry, Kind::atom, Kind::loose_atom, Kind::bound});
  const dd::Substitution next = encoding.next_state();
  return std::any_of(game.goals.begin(), game.goals.end(), [&](const bdd& goal) {
    bdd misses = steps - goal;
    for (bdd before = bddfalse; misses != before;) {
      before = misses;
      for (const auto& [away, back] : fair) {
        bdd returns = bdd_relprod(misses, back, signals);
        for (bdd smaller = bddfalse; returns != smaller;) {
          smaller = returns;
          returns |= bdd_relprod(misses, next(returns), signals);
        }
        misses &= away >> next(returns);
      }
      for (bdd live = bdd_exist(misses, signals), more = bddtrue; live != more;) {
        more = live;
        misses &= next(live);
        live = bdd_exist(misses, signals);
      }
    }
    return !dd::is_false(misses);
  });
}

}  // namespace stator::timed
