// `explain --play`: the user chooses the outputs, against the environment's winning strategy.
#pragma once

#include <iosfwd>

#include "frontend/spec/spec.h"

namespace stator::explain {

// For an unrealizable specification. It ends when the user has lost, quits, or has no more input.
// With `echoes`, each line that is read is written too, as a terminal would have.
void play_interactively(const spec::Spec& spec, std::istream& in, std::ostream& out, bool echoes);

}  // namespace stator::explain
