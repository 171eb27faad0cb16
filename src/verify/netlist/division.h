// Finds the divisions behind shifts. Hardware divides by a constant with a product and a shift, and
// takes the remainder in a few low bits. A solver is slow to see through either, so both are
// rewritten, by identities that hold for every value.
#pragma once

#include <functional>

#include "logic/theory/term.h"

namespace stator::netlist {

// Holds every value of a term.
struct Span {
  Integer lo, hi;
};

// Equal to `dividend div power`, where that is a power of two.
theory::Term divided(theory::Term dividend, const Integer& power,
                     const std::function<Span(theory::Term)>& span_of);

}  // namespace stator::netlist
