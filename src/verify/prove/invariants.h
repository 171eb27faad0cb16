// Simple facts about registers that hold in every step. They are guessed, and those that one step
// does not preserve are dropped until the rest prove each other (Flanagan and Leino's Houdini).
// Above all this finds that a register of the circuit is the specification's `prev`.
#pragma once

#include "verify/prove/system.h"

namespace stator::prove {

// A system with the same runs up to its target, in which registers that are always equal are one,
// and the other facts are part of the constraint.
System strengthened(const System& system);

// With its lemmas in the constraint, and its conjectures ruled out by the target; of each only
// those that are linear and read no further variable. If that has no run, neither has the system.
System with_hints(System system);

}  // namespace stator::prove
