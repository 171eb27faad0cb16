// The latches of an automaton under construction.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "synth/game/machine.h"

namespace stator::game {

// Its next value stays in pieces until the variables have their final order.
struct Register {
  std::vector<bdd> terms;  // the next value is their disjunction,
  bool inverted = false;   // or the negation of that
  bdd context = bddtrue;   // a set of further variables that it belongs near
  bool is_flag = false;    // stays set, and bears on the whole automaton
};

// Counts down to zero, and rests there.
struct Counter {
  std::vector<int> bits;  // the lowest first
  std::int64_t start = 0;

  bool is_long() const { return bits.size() > 6; }
  bdd running() const;
  bdd expiring() const;  // at 1
  bdd in_range() const;
};

class Registers {
 public:
  // `variable` becomes a register; without one, a new variable does.
  void define(int variable, const bdd& next);
  int add();
  Register& operator[](int variable) { return registers_.at(variable); }
  const Register& at(int variable) const { return registers_.at(variable); }
  bool contains(int variable) const { return registers_.contains(variable); }

  // Sets `shadow` aside for the previous value of `variable`.
  void reserve_shadow(int variable, int shadow) { shadows_[variable] = shadow; }

  // The previous value of `condition`, and false in the first step.
  bdd yesterday(const bdd& condition, const bdd& context = bddtrue);
  bdd started() { return yesterday(bddtrue); }

  // From the step after one of `causes` holds, for ever.
  bdd flag(std::vector<bdd> causes);

  Counter add_counter(std::int64_t start);
  // The counter restarts under `load`. Otherwise it is cleared under `clear`, or else counts.
  void drive(const Counter& counter, const bdd& load, const bdd& clear = bddfalse);
  const std::vector<Counter>& counters() const { return counters_; }

  // The registers that `roots` depend on, in the order of their creation.
  std::vector<int> needed_by(const std::vector<bdd>& roots) const;

 private:
  std::map<int, Register> registers_;
  std::map<int, int> by_next_;  // keyed by the number of a diagram that the register holds
  std::map<int, int> shadows_;
  std::vector<Counter> counters_;
};

// Throws Status::unknown if an automaton would need more latches than the engine takes on.
inline constexpr std::int64_t most_latches = 10000;
void check_latch_count(std::int64_t count);

}  // namespace stator::game
