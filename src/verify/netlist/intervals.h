// Tests on the slices of one word, as comparisons of the whole word with constants. This goes by
// the values at which a formula changes, so it does not matter how the tests are arranged.
#pragma once

#include <map>
#include <unordered_map>

#include "logic/theory/term.h"

namespace stator::netlist {

class IntervalRewriter {
 public:
  // Rewrites the formulas that change only a few times. One on a word among `counters` may change
  // often, as where only the set bits of an end value are tested: its first changes are shown.
  explicit IntervalRewriter(theory::Terms counters = {}) : counters_(std::move(counters)) {}

  // A term with the same value.
  theory::Term operator()(theory::Term term);

 private:
  theory::Term word_of(theory::Term formula);
  theory::Term over(theory::Term word, theory::Term term);
  theory::Term sum_over(theory::Term word, theory::Term term);
  theory::Term as_intervals(theory::Term word, theory::Term formula);
  theory::Terms with_groups_joined(theory::Term junction);

  theory::Terms counters_;
  std::unordered_map<theory::Term, theory::Term> known_, words_;
  std::map<std::pair<theory::Term, theory::Term>, theory::Term> over_;
};

}  // namespace stator::netlist
