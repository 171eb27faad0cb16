// A round-robin arbiter among a strategy's goals, as two priority chains: over the goals that come
// after the last one served, and if none of those is wanted, over all. Two-level logic cannot find
// that structure.
#pragma once

#include "synth/extraction/draft.h"

namespace stator::extraction {

// Adds a wire for each goal, which says that it is the first to be wanted after `last`.
void add_scheduler(Draft& draft, Term last, const std::vector<timed::Request>& requests);

}  // namespace stator::extraction
