// Structures that two-level logic cannot find, offered to the minimiser as wires.
#pragma once

#include "synth/extraction/draft.h"

namespace stator::extraction {

// Adds a wire for each goal, which says that it is the first to be wanted after `last`. That takes
// two priority chains: over the goals after `last`, and if none of those is wanted, over all.
void add_scheduler(Draft& draft, Term last, const std::vector<timed::Request>& requests);

// Adds a wire that says whether the goal whose turn it is, is wanted.
void add_token(Draft& draft, Term turn, const std::vector<timed::Request>& requests);

// Lets the logic compare registers that hold the same kind of number.
void add_word_comparisons(Draft& draft);

}  // namespace stator::extraction
