// Strategies that meet each deadline as soon as they can, and so need no timer for it. They solve a
// GR(1) game (Piterman, Pnueli and Sa'ar, 2006) in which a deadline is a goal, and any other timer
// expires when the environment likes, but at some time. Whether such a strategy is quick enough is
// for the caller to check.
#pragma once

#include "synth/timed/game.h"

namespace stator::timed {

// How goals that compete take turns.
enum class Schedule {
  priority,     // the shortest deadline first
  token,        // the goal that has the turn is served, and passes it to the next
  round_robin,  // the turn goes to the goal that is served, and the one after it comes first
  alternating,  // round robin, in which the shortest deadline has every other turn
};

// A goal, as round robin sees it.
struct Request {
  std::string name;
  bdd is_wanted;  // some outputs would miss it in this step
  bdd is_next;    // it is the first wanted one after the goal that was served last
};

class EagerStrategies {
 public:
  // Where goals compete, the game's `turn` has a value for each slot of the schedule.
  EagerStrategies(const Game& game, Outlook outlook);

  bool is_won() const { return is_won_; }

  bdd moves(Schedule schedule) const;
  std::vector<Request> requests(Schedule schedule) const;  // one for each value of the turn

 private:
  using Ranks = std::vector<bdd>;  // sets of steps, the nearest to the goal first

  bdd attract(const bdd& goal, const bdd& winning, Ranks& ranks) const;
  bdd towards(std::size_t goal, const bdd& moves) const;
  bdd by_token() const;
  bdd by_round_robin(Schedule schedule) const;
  std::vector<std::size_t> slots(Schedule schedule) const;  // the goal for each value of the turn
  bdd turn_is(std::size_t goal, bool afterwards) const;

  Game game_;
  Outlook outlook_;
  dd::Substitution next_;
  bdd outputs_, safe_moves_;
  std::vector<Ranks> ranks_;  // by goal
  std::vector<std::string> names_;
  bool is_won_ = false;
};

}  // namespace stator::timed
