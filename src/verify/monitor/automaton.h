// The deterministic automaton of a formula, which progression builds on demand. A state is the
// residual formulas, and its transitions are a tree of tests on atoms. With few atoms a table
// stands in front of the tree, so a step that was seen before is one look-up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "verify/monitor/clocks.h"
#include "verify/monitor/evaluator.h"
#include "verify/monitor/progression.h"
#include "verify/monitor/verdict.h"

namespace stator::monitor {

class Automaton {
 public:
  static constexpr int initial_state = 0, no_state = -1;

  struct State {
    Standing standing = Standing::holds;
    std::int64_t expiry = 0;  // the least bound that its clock is compared with; 0 with no clock
    Subsumption subsumption;
    ResidualFormulas formulas;
  };

  // Leads to a conjunction of states, as ClockedParts has them.
  struct Transition {
    int untimed = no_state;  // always there if the state that it leaves has no clock
    bool breaks = false;
    bool is_self_loop = false;  // of a state with a clock, and nothing else begins
    std::vector<int> running, started;
  };

  // A step's atoms.
  struct Letter {
    Truths truths;
    std::size_t code = 0;  // for the table
  };

  explicit Automaton(Formula formula);

  const Formula& formula() const { return formula_; }
  const Residuals& residuals() const { return residuals_; }
  const State& state(int index) const { return states_[index]; }
  std::size_t size() const { return states_.size(); }
  bool has_clocks() const { return clocks_.has_clocks(); }

  Letter letter(Truths truths) const {
    std::size_t code = 0;
    for (const int slot : tabled_slots_) code = 2 * code + truths[slot];
    return {truths, code};
  }

  // `is_due` says that the state's clock has reached its expiry. The result lasts until the next
  // call.
  const Transition& transition(int state, bool is_due, const Letter& letter) {
    const std::size_t source = 2 * state + (is_due ? 1 : 0);
    const std::size_t place = source << tabled_slots_.size() | letter.code;
    const bool is_tabled = place < table_.size() && table_[place] >= 0;
    return transitions_[is_tabled ? table_[place] : search(source, letter.truths, place)];
  }

  int conjunction(int first, int second);  // of states with no clock

  bool is_full() const { return is_full_; }
  // Forgets all but these states, and gives them their new numbers.
  void keep_only(const std::vector<int*>& kept);

  // Whether an obligation of this node has been pending in its last step, in a step that counted.
  bool has_expired(int node) const { return has_expired_[node]; }
  void count_expiries(bool counts) { counts_expiries_ = counts; }

 private:
  // A test if positive, a transition if negative, and unexplored if 0.
  using Link = int;
  struct Test {
    int slot = 0;
    Link next[2] = {0, 0};
  };
  using Reads = std::vector<std::pair<int, bool>>;

  int search(std::size_t source, Truths truths, std::size_t place);
  int explore(std::size_t source, Truths truths);
  Transition progress(int state, bool is_due, Truths truths, Reads& reads);
  bool note_expiries(int state, bool is_due);
  int intern(const ResidualFormulas& formulas);

  Formula formula_;
  ClockPlan clocks_;
  Residuals residuals_;
  std::vector<State> states_;
  std::map<ResidualFormulas, int> known_;
  std::map<std::pair<int, int>, int> conjunctions_;
  std::vector<Link> trees_;  // two for each state: the second is for when it is due
  std::vector<Test> tests_{1};
  std::vector<Transition> transitions_;
  std::vector<int> table_, tabled_slots_;  // the transition, or -1, by tree and letter
  bool has_table_ = false;
  std::size_t capacity_;
  bool is_full_ = false;
  std::vector<bool> has_expired_;
  bool counts_expiries_ = true;
};

}  // namespace stator::monitor
