// Follows one temporal formula along a trace. What is still owed is a conjunction of states of the
// formula's automaton: one with no clock, and one for each pending instance of a long operator.
// Instances in the same state differ only in when they began, and take their steps as one group, so
// the cost of a step does not depend on the bounds.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "verify/monitor/automaton.h"
#include "verify/monitor/loop.h"

namespace stator::monitor {

class Tracker {
 public:
  explicit Tracker(Formula formula) : automaton_(std::move(formula)) {}

  const Formula& formula() const { return automaton_.formula(); }

  void reset();
  // Takes a step, given the truth of each slot, and says whether the formula is now broken.
  bool step(Truths truths) {
    if (automaton_.is_full()) shrink_automaton();
    const Automaton::Letter letter = automaton_.letter(truths);
    if (automaton_.has_clocks()) return step_with_clocks(letter);
    const Automaton::Transition& transition = automaton_.transition(state_, false, letter);
    state_ = transition.untimed;
    return transition.breaks;
  }
  bool would_break(Truths truths);

  // `holds` and `met` also mean that the finite trace that ends here satisfies the formula.
  Standing standing() const;
  bool holds_if_followed_by(const LoopTruths& loop) const;

  // Whether a bounded operator has run to its last step, in any trace so far.
  bool has_expired(int node) const { return automaton_.has_expired(node); }
  void ignore_expiries() { automaton_.count_expiries(false); }  // until the next reset

 private:
  // One with no start is a free place.
  struct Group {
    int state = 0;
    StartTimes starts;
  };
  struct Instance {
    int state = 0;
    std::int64_t start = 0;
  };

  bool is_due(const Group& group) const {
    return group.starts.oldest() + automaton_.state(group.state).expiry == now_;
  }
  bool step_with_clocks(const Automaton::Letter& letter);
  bool step_group(Group& group, const Automaton::Letter& letter);
  void take_new_parts(const Automaton::Transition& transition);
  void regroup();
  Group& group_for(int state);
  void shrink_automaton();

  Automaton automaton_;
  int state_ = Automaton::initial_state;  // the one with no clock
  std::vector<Group> groups_;
  std::int64_t now_ = 0;  // counted only if there are clocks

  // What the step being taken adds.
  std::vector<Instance> new_instances_;
  std::vector<Group> new_groups_;
  std::vector<std::size_t> group_of_state_;  // a hint for regroup(), which checks it
};

}  // namespace stator::monitor
