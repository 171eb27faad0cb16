// What a signal did many steps ago, from counters of the steps since its latest edges. Signals that
// several requirements ask about share their counters.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "verify/testers/machine.h"

namespace stator::rtl_monitor {

constexpr std::int64_t longest_shift_register = 32;

class History {
 public:
  explicit History(testers::Machine& machine) : machine_(machine) {}

  // `signal` has held in the last `count` steps, this one included, and they all exist.
  theory::Term has_held(theory::Term signal, std::int64_t count);

  // `signal` held in some step from `from` to `to` steps ago. Where `from` is beyond the longest
  // shift register, a rise of the signal forgets the steps before it: the result may then be false
  // although the signal held, but never the reverse.
  theory::Term held_within(theory::Term signal, std::int64_t from, std::int64_t to);

 private:
  struct Counter {
    theory::Term value;
    std::int64_t limit = 0;  // at which it stops
  };

  theory::Term occurred_within(theory::Term event, std::int64_t steps, bool counts_reset);

  testers::Machine& machine_;
  std::map<std::pair<theory::Term, bool>, std::vector<Counter>> counters_;
};

}  // namespace stator::rtl_monitor
