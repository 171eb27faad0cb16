// Follows one temporal formula along a trace. It is a deterministic automaton that progression
// builds on demand: a state is the residual formulas, and its transitions are a tree of tests on
// atoms. With few atoms a table stands in front of the tree, so a step that was seen before is one
// look-up. A long delay that is owed outright waits in a queue instead of in the state, so its
// length costs no time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "verify/monitor/evaluator.h"
#include "verify/monitor/loop.h"
#include "verify/monitor/progression.h"
#include "verify/monitor/verdict.h"
#include "verify/trace/frame.h"

namespace stator::monitor {

class Tracker {
 public:
  explicit Tracker(Formula formula);

  const Formula& formula() const { return formula_; }

  void reset();
  // Takes a step, given the truth of each slot, and says whether the formula is now broken.
  bool step(Truths truths) {
    state_ = successor(truths);
    if (!queues_.empty()) update_queues();
    return states_[state_].standing == Standing::broken;
  }
  bool would_break(Truths truths) {
    const int next = successor(truths);
    return states_[next].standing == Standing::broken;
  }

  // `holds` and `met` also mean that the finite trace that ends here satisfies the formula.
  Standing standing() const;
  bool holds_if_followed_by(const LoopTruths& loop) const;

 private:
  // A test if positive, a state if negative, and unexplored if 0.
  using Link = int;
  struct Test {
    int slot = 0;  // or, if negative, whether queue ~slot is due
    Link next[2] = {0, 0};
  };
  // The residual formulas, and a bit for each queue that the step into this state adds to.
  using StateKey = std::pair<ResidualFormulas, std::uint64_t>;
  struct State {
    Link transitions = 0;
    Standing standing = Standing::holds;
    StateKey key;
  };
  struct Queue {
    int node = 0;
    std::deque<std::pair<std::int64_t, std::int64_t>> due;  // runs of steps, ends included
  };
  using Reads = std::vector<std::pair<int, bool>>;

  bool read(int slot, Truths truths) const {
    if (slot >= 0) return truths[slot] != 0;
    const auto& due = queues_[~slot].due;
    return !due.empty() && due.front().first == now_;
  }
  int successor(Truths truths) {
    std::size_t place = state_;
    for (const int slot : tabled_slots_) place = 2 * place + truths[slot];
    return place < table_.size() && table_[place] >= 0 ? table_[place] : search(truths, place);
  }

  int search(Truths truths, std::size_t place);
  int explore(Truths truths);
  StateKey progress(Truths truths, Reads& reads);
  int intern(const StateKey& key);
  void forget_all_but_the_present();
  void update_queues();

  Formula formula_;
  Residuals residuals_;
  std::vector<State> states_;  // the first is the initial one
  std::map<StateKey, int> known_;
  std::vector<Test> tests_{1};
  std::size_t capacity_;
  // The next state, or -1, by the state and the truths of all atoms.
  std::vector<int> table_, tabled_slots_;
  bool has_table_ = false;

  int state_ = 0;
  std::vector<Queue> queues_;
  std::int64_t now_ = 0;  // counted only if there are queues
};

}  // namespace stator::monitor
