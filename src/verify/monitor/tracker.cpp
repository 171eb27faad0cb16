#include "verify/monitor/tracker.h"

namespace stator::monitor {

void Tracker::reset() {
  state_ = Automaton::initial_state;
  now_ = 0;
  groups_.clear();
  automaton_.count_expiries(true);
}

bool Tracker::step_with_clocks(const Automaton::Letter& letter) {
  const Automaton::Transition& transition = automaton_.transition(state_, false, letter);
  state_ = transition.untimed;
  for (const int state : transition.started) new_instances_.push_back({state, now_});
  bool has_moved = false;
  for (Group& group : groups_) {
    if (!group.starts.empty()) has_moved |= step_group(group, letter);
  }
  if (has_moved) regroup();
  for (const auto [state, start] : new_instances_) {
    group_for(state).starts.add(start, automaton_.state(state).subsumption);
  }
  new_instances_.clear();
  ++now_;
  if (automaton_.state(state_).standing != Standing::broken) return false;
  groups_.clear();
  return true;
}

// Only the oldest instance can be due. Says whether the others have come to another state.
bool Tracker::step_group(Group& group, const Automaton::Letter& letter) {
  if (is_due(group)) {
    const Automaton::Transition& transition = automaton_.transition(group.state, true, letter);
    take_new_parts(transition);
    for (const int state : transition.running) {
      new_instances_.push_back({state, group.starts.oldest()});
    }
    group.starts.drop_oldest();
    if (group.starts.empty()) return false;
  }
  const Automaton::Transition& transition = automaton_.transition(group.state, false, letter);
  if (transition.is_self_loop) return false;
  take_new_parts(transition);
  if (transition.running.empty()) {
    group.starts.clear();
    return false;
  }
  group.state = transition.running[0];
  for (std::size_t i = 1; i < transition.running.size(); ++i) {
    new_groups_.push_back({transition.running[i], group.starts});
  }
  return true;
}

void Tracker::take_new_parts(const Automaton::Transition& transition) {
  if (transition.untimed != Automaton::no_state) {
    state_ = automaton_.conjunction(state_, transition.untimed);
  }
  for (const int state : transition.started) new_instances_.push_back({state, now_});
}

// Joins the groups that have come to the same state.
void Tracker::regroup() {
  if (!new_groups_.empty()) {
    std::erase_if(groups_, [](const Group& group) { return group.starts.empty(); });
    for (Group& group : new_groups_) groups_.push_back(std::move(group));
    new_groups_.clear();
  }
  group_of_state_.resize(automaton_.size());
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    Group& group = groups_[i];
    if (group.starts.empty()) continue;
    const Subsumption& rule = automaton_.state(group.state).subsumption;
    std::size_t& first = group_of_state_[group.state];
    if (first < i && groups_[first].state == group.state && !groups_[first].starts.empty()) {
      groups_[first].starts.take_all_of(group.starts, rule);
    } else {
      first = i;
      group.starts.drop_subsumed(rule);
    }
  }
}

Tracker::Group& Tracker::group_for(int state) {
  Group* free = nullptr;
  for (Group& group : groups_) {
    if (group.starts.empty()) {
      free = &group;
    } else if (group.state == state) {
      return group;
    }
  }
  if (free == nullptr && groups_.size() >= max_pending_obligations) refuse_pending_alternatives();
  if (free == nullptr) free = &groups_.emplace_back();
  free->state = state;
  return *free;
}

void Tracker::shrink_automaton() {
  std::vector<int*> kept = {&state_};
  for (Group& group : groups_) {
    if (!group.starts.empty()) kept.push_back(&group.state);
  }
  automaton_.keep_only(kept);
}

bool Tracker::would_break(Truths truths) {
  const Automaton::Letter letter = automaton_.letter(truths);
  for (const Group& group : groups_) {
    if (group.starts.empty()) continue;
    const bool has_due = is_due(group);
    if (has_due && automaton_.transition(group.state, true, letter).breaks) return true;
    if (has_due && group.starts.oldest() == group.starts.newest()) continue;
    if (automaton_.transition(group.state, false, letter).breaks) return true;
  }
  return automaton_.transition(state_, false, letter).breaks;
}

Standing Tracker::standing() const {
  Standing standing = automaton_.state(state_).standing;
  for (const Group& group : groups_) {
    if (group.starts.empty()) continue;
    if (automaton_.state(group.state).standing == Standing::open) return Standing::open;
    if (standing == Standing::met) standing = Standing::holds;
  }
  return standing;
}

bool Tracker::holds_if_followed_by(const LoopTruths& loop) const {
  const ResidualFormulas& untimed = automaton_.state(state_).formulas;
  const LoopValues values(formula(), automaton_.residuals(), untimed, loop);
  for (const Group& group : groups_) {
    for (const auto [first, last] : group.starts.runs()) {
      const Residual owed = automaton_.state(group.state).formulas[0];
      for (std::int64_t start = first; start <= last; ++start) {
        if (!values.satisfies(owed, now_ - start)) return false;
      }
    }
  }
  return values.satisfies(untimed[0]);
}

}  // namespace stator::monitor
