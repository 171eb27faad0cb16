// Simple facts about registers that hold in every step. They are guessed, and those that one step
// does not preserve are dropped until the rest prove each other (Flanagan and Leino's Houdini).
// Above all this finds that a register of the circuit is the specification's `prev`.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// A system with the same runs up to its target, in which registers that are always equal are one,
// and the other facts are part of the constraint.
System strengthened(const System& system);

}  // namespace stator::prove
