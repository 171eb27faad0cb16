// An estimate of the logic that a term takes, by which equal terms are ranked.
#pragma once

#include "logic/theory/term.h"

namespace stator::projection {

using namespace theory;

// In lookup tables, roughly. Shared subterms count once.
int area_of(Term term);
int area_of(const Terms& terms);

// The bits of a term's range; a word if the range is infinite.
int width_of(Term term);

// The first of least area. Null terms are passed over.
Term smallest(const Terms& options);

}  // namespace stator::projection
