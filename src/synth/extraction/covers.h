// Incompletely specified functions as factored formulas, in the specification's own words.
#pragma once

#include "synth/game/interval.h"
#include "synth/timed/encoding.h"

namespace stator::extraction {

struct Formula {
  theory::Term term;
  std::vector<int> support;
  int cost = 0;  // in literals
};

// The smallest of the factored covers of the function and of its negation, and its diagram.
Formula formula_for(const game::Interval& interval, const timed::Encoding& encoding);

// The connectives of a formula, and the comparisons and flags that they join; each once.
theory::Terms gates_of(theory::Term formula);
theory::Terms leaves_of(theory::Term formula);
bool is_gate(theory::Term term);

// Whether one bit of a control variable is set.
theory::Term bit_of(theory::Term variable, int bit);

}  // namespace stator::extraction
