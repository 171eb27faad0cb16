#include "synth/timed/closed_loop.h"

#include <algorithm>

#include "support/diagnostic.h"
#include "synth/timed/federation.h"
#include "synth/timed/induction.h"
#include "synth/timed/reachability.h"

namespace stator::timed {
namespace {

std::optional<bdd> rejected(const char* reason) {
  log_detail(std::string("  it ") + reason);
  return std::nullopt;
}

// The clocks that decide what the strategy does, or what it may do at once.
std::vector<int> clocks_read(const Encoding& encoding, const bdd& moves) {
  std::set<int> read;
  for (const int variable : dd::support_of(moves)) {
    if (encoding[variable].kind != Kind::bound) continue;
    read.insert({encoding[variable].bound.left - 1, encoding[variable].bound.right - 1});
  }
  std::vector<int> clocks;
  for (int i = 0; i < std::ssize(encoding.clocks); ++i) {
    const Clock& clock = encoding.clocks[i];
    const bool sees_expiry = bdd_exist(moves, bdd_ithvar(clock.expires)) != moves;
    if (!clock.timer.is_deadline || sees_expiry || read.contains(i)) clocks.push_back(i);
  }
  return clocks;
}

}  // namespace

std::optional<bdd> check_closed_loop(const Game& game, const Strategy& strategy,
                                     const DataClaims& data) {
  Encoding& encoding = game.encoding;
  const bdd outputs = encoding.set_of({Kind::output});
  const bdd moves = strategy.moves & game.allowed & game.separated;
  const bdd stuck =
      (game.possible & game.assumable & strategy.invariant) - bdd_exist(moves, outputs);
  const Reachability reachability(encoding, moves & game.possible);

  // The search stops at a state that is stuck whatever the data and the bounds.
  Reachability::Search search{clocks_read(encoding, strategy.moves)};
  const bdd loose = encoding.set_of({Kind::loose_atom, Kind::bound});
  const bdd hopeless = bdd_exist(bdd_appall(game.possible, stuck, bddop_imp, loose) & stuck,
                                 encoding.set_of({Kind::input, Kind::atom}) & loose);
  const auto bad_for = [&](const std::vector<int>& tracked) {
    bdd bad = hopeless;
    for (int i = 0; i < std::ssize(encoding.clocks); ++i) {
      if (std::count(tracked.begin(), tracked.end(), i) > 0) continue;
      bad = bdd_restrict(bad, bdd_nithvar(encoding.clocks[i].expires));
    }
    return bad;
  };
  search.bad = bad_for(search.tracked);
  std::optional<bdd> reached = reachability.states(search);
  if (!reached) return rejected("can be left without a move");
  // A deadline that the strategy does not read is timed in a search of its own.
  for (int i = 0; i < std::ssize(encoding.clocks); ++i) {
    const bdd expires = bdd_ithvar(encoding.clocks[i].expires);
    if (std::count(search.tracked.begin(), search.tracked.end(), i) > 0) continue;
    if (!dd::intersects(*reached & expires, stuck)) continue;
    Reachability::Search own{search.tracked, i};
    own.tracked.push_back(i);
    own.bad = bad_for(own.tracked);
    const std::optional<bdd> timed = reachability.states(own);
    if (!timed) return rejected("misses a deadline");
    *reached &= expires >> *timed;
  }
  const bdd steps = *reached & game.possible & moves;
  if (can_starve(game, steps)) return rejected("can miss a goal for ever");

  const bdd doubtful = Federations(encoding).pruned(*reached & stuck);
  if (dd::is_false(doubtful) && data.claims.empty()) return steps;
  const Term context = encoding.term(doubtful | steps);
  Terms claims = data.claims;
  claims.push_back(negation(encoding.term(doubtful)));
  if (holds_by_induction(encoding.arena(), strategy.functions, context, data.requirements,
                         claims)) {
    return steps;
  }
  return rejected("is not shown to keep the requirements on data");
}

}  // namespace stator::timed
