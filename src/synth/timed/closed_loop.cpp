#include "synth/timed/closed_loop.h"

#include <algorithm>

#include "support/diagnostic.h"
#include "synth/timed/budgets.h"
#include "synth/timed/federation.h"
#include "synth/timed/induction.h"
#include "synth/timed/latency.h"
#include "synth/timed/reachability.h"

namespace stator::timed {
namespace {

std::optional<bdd> rejected(const char* reason) {
  log_detail(std::string("  it ") + reason);
  return std::nullopt;
}

// All clocks but the deadlines that the strategy does not read.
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

// A bounded register that moves one way again and again must also move back.
std::vector<Rebound> rebounds_of(const std::vector<Gauge>& gauges) {
  std::vector<Rebound> rebounds;
  for (const Gauge& gauge : gauges) {
    for (const int sign : {1, -1}) {
      Rebound& rebound = rebounds.emplace_back(Rebound{bddfalse, bddfalse});
      for (const Gauge::Effect& effect : gauge.effects) {
        const bool adds = effect.form == Gauge::Effect::Form::add;
        if (adds && effect.amount == 0) continue;
        (adds && effect.amount * sign > 0 ? rebound.away : rebound.back) |= effect.when;
      }
    }
  }
  return rebounds;
}

// The states that are reached before the strategy is stuck for the first time.
class ReachedStates {
 public:
  ReachedStates(const Game& game, const bdd& moves, const bdd& stuck,
                const std::vector<Gauge>& gauges)
      : game_(game),
        encoding_(game.encoding),
        gauges_(gauges),
        steps_(moves & game.possible),
        stuck_(stuck),
        reachability_(encoding_, steps_, gauges) {
    const bdd loose = encoding_.set_of({Kind::loose_atom, Kind::bound, Kind::test});
    hopeless_ = bdd_exist(bdd_appall(game.possible, stuck, bddop_imp, loose) & stuck,
                          encoding_.set_of({Kind::input, Kind::atom}) & loose);
  }

  // Nothing if some state is stuck whatever the data. Many timers that run together give too many
  // zones, so each exact search has a cheaper one to fall back on.
  std::optional<bdd> find(const std::vector<int>& tracked, bool needs_zones) {
    bool is_possible = true;
    const auto ends_soon = [&](const Reachability::Search& search, const bdd& where) {
      return dd::run_within(budget::work_for_exact_zones,
                            [&] { is_possible = narrow(search, where); });
    };
    const bool is_exact = ends_soon({tracked}, bddtrue);
    if (!is_exact) reached_ &= reachability_.states({}).value();
    for (int i = 0; is_possible && needs_zones && i < std::ssize(encoding_.clocks); ++i) {
      const bool is_tracked = std::count(tracked.begin(), tracked.end(), i) > 0;
      const bdd expires = bdd_ithvar(encoding_.clocks[i].expires);
      if (is_tracked || !dd::intersects(reached_ & expires, stuck_)) continue;
      Reachability::Search own{tracked, i};
      own.tracked.push_back(i);
      if (is_exact && ends_soon(own, expires)) continue;
      if (const std::optional<bdd> last =
              answered_in_time(game_, reached_ & steps_, encoding_.clocks[i])) {
        reached_ &= expires >> *last;
        continue;
      }

      is_possible = false;
      dd::run_within(3 * budget::work_for_exact_zones,
                     [&] { is_possible = is_exact && narrow(own, expires); });
    }
    return is_possible ? std::optional(reached_) : std::nullopt;
  }

 private:
  // Each search has one gauge at most, since nested counters give a zone for each outer count.
  bool narrow(Reachability::Search search, const bdd& where = bddtrue) {
    if (gauges_.empty()) {
      search.bad = hopeless_;
      for (int i = 0; i < std::ssize(encoding_.clocks); ++i) {
        if (std::count(search.tracked.begin(), search.tracked.end(), i) > 0) continue;
        search.bad = bdd_restrict(search.bad, bdd_nithvar(encoding_.clocks[i].expires));
      }
    }
    for (std::size_t i = 0; i < std::max<std::size_t>(gauges_.size(), 1); ++i) {
      if (!gauges_.empty()) search.gauge = &gauges_[i];
      const std::optional<bdd> found = reachability_.states(search);
      if (!found) return false;
      reached_ &= where >> *found;
    }
    return true;
  }

  const Game& game_;
  Encoding& encoding_;
  const std::vector<Gauge>& gauges_;
  bdd steps_, stuck_, hopeless_, reached_ = bddtrue;
  Reachability reachability_;
};

}  // namespace

std::optional<bdd> check_closed_loop(const Game& game, const Strategy& strategy,
                                     const DataClaims& data, const std::vector<Gauge>& gauges) {
  Encoding& encoding = game.encoding;
  const bdd moves = strategy.moves & game.allowed & game.separated;
  const bdd last_moves = strategy.moves & game.breaking;
  const bdd outputs = encoding.set_of({Kind::output});
  // The functions may make any choice that the strategy leaves open, so all must be separated.
  const bdd is_served = bdd_exist(moves | last_moves, outputs) -
                        bdd_relprod(strategy.moves, game.allowed - game.separated, outputs);
  const bdd stuck = (game.possible & game.assumable & strategy.invariant) - is_served;
  // An invariant over the timers needs no zones. They only make the circuit smaller.
  const std::optional<bdd> reached =
      ReachedStates(game, moves, stuck, gauges)
          .find(clocks_read(encoding, strategy.moves), dd::is_true(strategy.invariant));
  if (!reached) return rejected("misses a deadline, or is left without a move");
  const bdd tests = encoding.set_of({Kind::test});
  const bdd steps = bdd_relprod(*reached & game.possible, moves, tests);
  if (can_starve(game, steps, rebounds_of(gauges))) return rejected("can miss a goal for ever");

  const bdd all_steps = steps | bdd_relprod(*reached & game.possible, last_moves, tests);
  Federations sets(encoding);
  bdd doubtful = bdd_relprod(*reached, stuck, tests);
  if (!dd::is_true(strategy.invariant)) doubtful = sets.pruned(sets.without_expiries(doubtful));
  if (dd::is_false(doubtful) && data.claims.empty()) return all_steps;
  const Term context = encoding.term(doubtful | steps);
  Terms claims = data.claims;
  claims.push_back(negation(encoding.term(doubtful)));
  if (holds_by_induction(encoding.arena(), strategy.functions, context, data.requirements, claims))
    return all_steps;
  return rejected("is not shown to keep the requirements on data");
}

}  // namespace stator::timed
