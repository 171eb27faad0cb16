#include "synth/timed/eager.h"

#include <algorithm>

#include "synth/timed/budgets.h"

namespace stator::timed {

EagerStrategies::EagerStrategies(const Game& game, Outlook outlook)
    : game_(game), outlook_(outlook), outputs_(game.encoding.set_of({Kind::output})) {
  Encoding& encoding = game.encoding;
  std::vector<Clock> clocks = encoding.clocks;
  std::stable_sort(clocks.begin(), clocks.end(), [](const Clock& a, const Clock& b) {
    return a.timer.duration < b.timer.duration;
  });
  bdd in_time = bddtrue;
  game_.goals.clear();
  for (const Clock& clock : clocks) {
    if (clock.timer.is_deadline) {
      game_.goals.push_back(!encoding.state_bit(clock.running).next);
      names_.push_back(clock.timer.name);
      in_time &= bdd_nithvar(clock.expires);
    } else {
      game_.fairness.push_back(game.makes_progress(clock));
    }
  }
  game_.goals.insert(game_.goals.end(), game.goals.begin(), game.goals.end());
  for (const arena::Condition& goal : encoding.arena().goals) names_.push_back(goal.label);
  game_.possible = bdd_restrict(game.possible, in_time);
  game_.allowed = bdd_restrict(game.allowed & game.separated, in_time);
  for (bdd& goal : game_.goals) goal = bdd_restrict(goal, in_time);
  for (const StateBit& bit : encoding.state) next_.set(bit.now, bdd_restrict(bit.next, in_time));
  ranks_.resize(game_.goals.size());

  const bdd initial = encoding.initial();
  bdd winning = bdd_exist(
      game_.possible, encoding.set_of({Kind::input, Kind::expiry, Kind::atom, Kind::loose_atom}));
  for (bdd before = bddfalse; winning != before;) {
    for (; winning != before; winning &= game_.can_force(safe_moves_, outlook)) {
      before = winning;
      safe_moves_ = game_.allowed & winning & next_(winning);
    }
    for (std::size_t i = 0; i < ranks_.size() && dd::implies(initial, winning); ++i) {
      winning &= attract(game_.goals[i], winning, ranks_[i]);
    }
    if (!dd::implies(initial, winning)) return;
  }
  is_won_ = true;
}

bdd EagerStrategies::attract(const bdd& goal, const bdd& winning, Ranks& ranks) const {
  ranks = {goal};
  bdd reached = bddfalse;
  bdd nearer = goal;
  while (true) {
    bdd found = winning & game_.can_force(safe_moves_ & nearer, outlook_);
    const auto add = [&](const bdd& states) {
      reached |= states;
      ranks.push_back(next_(reached));
      nearer = goal | ranks.back();
    };
    if (!dd::implies(found, reached)) {
      add(found);
      continue;
    }
    for (const bdd& fair : game_.fairness) {
      const bdd waits = safe_moves_ - fair;
      bdd waiting = winning - reached;
      bdd stays;
      for (bdd before = bddfalse; waiting != before;) {
        before = waiting;
        stays = (waits & next_(waiting));
        waiting &= game_.can_force((safe_moves_ & nearer) | stays, outlook_);
      }
      if (dd::is_false(waiting)) continue;
      ranks.push_back(stays);
      found |= waiting;
    }
    if (dd::implies(found, reached)) return reached;
    add(found);
  }
}

bdd EagerStrategies::towards(std::size_t goal, const bdd& moves) const {
  return preferring(moves, ranks_[goal], outputs_);
}

bdd EagerStrategies::turn_is(std::size_t goal, bool afterwards) const {
  const Term variable =
      afterwards ? game_.turn : game_.encoding.arena().previous_of(game_.turn)->value;
  return game_.encoding.has_value(variable, Integer(goal));
}

// The turn stands still while every goal holds, unless all timers are short: that takes logic, and
// is only there so that a long timer does not give a zone for each step.
bdd EagerStrategies::by_token() const {
  const std::vector<Clock>& clocks = game_.encoding.clocks;
  const auto is_long = [](const Clock& clock) { return clock.timer.duration > budget::long_shift; };
  const bdd is_idle =
      std::any_of(clocks.begin(), clocks.end(), is_long) ? dd::conjunction(game_.goals) : bddfalse;
  bdd all = bddfalse;
  for (std::size_t i = 0; i < ranks_.size(); ++i) {
    bdd moves = towards(i, safe_moves_);
    for (const bdd& goal : game_.goals) moves = preferring(moves, {goal}, outputs_);
    const bdd passes = game_.goals[i] - is_idle;
    all |= turn_is(i, false) & moves &
           bdd_ite(passes, turn_is((i + 1) % ranks_.size(), true), turn_is(i, true));
  }
  return all;
}

std::vector<std::size_t> EagerStrategies::slots(Schedule schedule) const {
  std::vector<std::size_t> goals;
  for (std::size_t goal = 0; goal < ranks_.size(); ++goal) {
    if (schedule == Schedule::alternating && goal > 1) goals.push_back(0);
    goals.push_back(goal);
  }
  return goals;
}

std::vector<Request> EagerStrategies::requests(Schedule schedule) const {
  const std::size_t count = slots(schedule).size();
  const bdd in_type = game_.encoding.valid(Kind::output);
  std::vector<Request> all;
  for (const std::size_t i : slots(schedule)) {
    all.push_back({names_[i], bdd_exist(in_type - game_.goals[i], outputs_), bddfalse});
  }
  for (std::size_t last = 0; last < count; ++last) {
    bdd open = turn_is(last, false);
    for (std::size_t place = 1; place <= count; ++place) {
      Request& request = all[(last + place) % count];
      request.is_next |= open & request.is_wanted;
      open -= request.is_wanted;
    }
  }
  return all;
}

bdd EagerStrategies::by_round_robin(Schedule schedule) const {
  const std::vector<Request> wanted = requests(schedule);
  const std::vector<std::size_t> goals = slots(schedule);
  bdd stays = bddfalse;
  for (std::size_t i = 0; i < goals.size(); ++i) stays |= turn_is(i, false) & turn_is(i, true);
  bdd all = bddfalse, unwanted = safe_moves_ & stays;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    bdd moves = towards(goals[i], safe_moves_);
    for (const bdd& goal : game_.goals) moves = preferring(moves, {goal}, outputs_);
    all |= wanted[i].is_next & moves & bdd_ite(game_.goals[goals[i]], turn_is(i, true), stays);
    unwanted -= wanted[i].is_wanted;
  }
  return all | unwanted;
}

bdd EagerStrategies::moves(Schedule schedule) const {
  switch (schedule) {
    case Schedule::token: return by_token();
    case Schedule::round_robin:
    case Schedule::alternating: return by_round_robin(schedule);
    case Schedule::priority: break;
  }
  bdd moves = safe_moves_;
  for (std::size_t goal = 0; goal < ranks_.size(); ++goal) moves = towards(goal, moves);
  return moves;
}

}  // namespace stator::timed
