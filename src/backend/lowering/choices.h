// A tree of choices that names one value in several places needs a mux only for each distinct
// value: the rest of the tree moves into the conditions, which are one bit wide.
#pragma once

#include <vector>

#include "backend/lowering/ranges.h"
#include "backend/lowering/sharing.h"

namespace stator::lowering {

// The first arm whose condition holds gives the value. The last one's is true.
struct Arm {
  theory::Term condition, value;
};

// For an `ite`, a `min` or a `max`. It looks through inner choices that nothing else reads.
std::vector<Arm> arms_of(theory::Term choice, const Sharing& sharing);

// An equal term in which two sums of the tree that differ in one addend, as x + 20 and x - 20, are
// one adder with a mux before it. That is done only where a bit that is ready early, such as the
// sign of x, tells them apart, so the adder does not wait for a comparator.
theory::Term share_adders(theory::Term choice, const Sharing& sharing, RangeProver& prover);

}  // namespace stator::lowering
