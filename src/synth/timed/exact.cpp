// The environment's attractor is computed backwards over federations. It would creep towards a
// deadline one step a round, so it is accelerated: all that comes into it as time passes is guessed
// to be losing too. The guess is cut down until the environment can keep the play inside it while
// one timer runs on undisturbed. That timer is a ranking function, so the guess is then right.
#include "synth/timed/exact.h"

#include <fmt/core.h>

#include "support/diagnostic.h"
#include "synth/timed/budgets.h"
#include "synth/timed/federation.h"

namespace stator::timed {
namespace {

constexpr int most_cuts = 12;

class Attractor {
 public:
  Attractor(const Game& game, Outlook outlook)
      : outlook_(outlook),
        original_(game),
        game_(game),
        encoding_(game.encoding),
        sets_(game.encoding) {
    inside_ = bdd_exist(
        game.possible, encoding_.set_of({Kind::input, Kind::expiry, Kind::atom, Kind::loose_atom}));
    game_.possible = sets_.without_expiries(game.possible);
    game_.assumable = sets_.without_expiries(
        game.assumable - bdd_exist(game.breaking, encoding_.set_of({Kind::output})));
  }

  SafeRegion run() {
    for (int round = 0; round < budget::rounds; ++round) {
      const bdd entering = sets_.before(losing_);
      const bdd found = sets_.simplified(forced(entering) - losing_);
      if (dd::is_false(found)) {
        log_detail(fmt::format("the exact game settles after {} rounds", round));
        const bdd lost = sets_.simplified(entering & original_.allowed & original_.separated);
        return {true, !losing_, original_.allowed - lost};
      }
      losing_ = sets_.simplified(losing_ | found);
      for (const int clock : ranks_for(found)) accelerate(encoding_.clocks[clock - 1]);
      if (!sets_.is_empty(losing_ & encoding_.initial())) return {};
    }
    throw arena::OutOfScope{"the winning values of its timers do not settle"};
  }

 private:
  // The states from which the environment can force one of `steps`, or a broken guarantee.
  bdd forced(const bdd& steps) {
    const bdd escapes = outlook_ == Outlook::optimistic
                            ? original_.allowed - (steps & original_.separated)
                            : (original_.allowed & original_.separated) - steps;
    return inside_ - game_.can_force(sets_.without_expiries(escapes), outlook_);
  }

  // A pending deadline ranks the states in which other timers run too.
  std::set<int> ranks_for(const bdd& set) const {
    std::set<int> clocks;
    for (const int variable : dd::support_of(set)) {
      if (encoding_[variable].kind != Kind::bound) continue;
      clocks.insert({encoding_[variable].bound.left, encoding_[variable].bound.right});
    }
    clocks.erase(0);
    std::set<int> deadlines = clocks;
    std::erase_if(deadlines,
                  [&](int clock) { return !encoding_.clocks[clock - 1].timer.is_deadline; });
    return deadlines.empty() ? clocks : deadlines;
  }

  void accelerate(const Clock& rank) {
    const bdd runs_on = !original_.makes_progress(rank);
    const bdd entering = sets_.before(losing_);
    bdd guess = sets_.past(losing_) & bdd_ithvar(rank.running);
    for (int cut = 0; cut < most_cuts; ++cut) {
      if (sets_.is_empty(guess - losing_)) return;
      const bdd kept = forced(entering | (runs_on & sets_.before(guess)));
      const bdd wrong = sets_.simplified(guess - losing_ - kept);
      if (dd::is_false(wrong)) {
        losing_ = sets_.simplified(losing_ | guess);
        return;
      }
      guess = sets_.simplified(guess - sets_.past(wrong));
    }
  }

  Outlook outlook_;
  const Game& original_;
  Game game_;  // with no expiries
  Encoding& encoding_;
  Federations sets_;
  bdd inside_, losing_ = bddfalse;
};

}  // namespace

SafeRegion solve_exactly(const Game& game, Outlook outlook) {
  return Attractor(game, outlook).run();
}

}  // namespace stator::timed
