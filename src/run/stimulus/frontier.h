// Asks the solver for a step to a state, a case or an output bit that no trace has reached. The
// step is the circuit itself, over the integers, with its registers at the values that a trace
// left.
#pragma once

#include "backend/circuit/circuit.h"
#include "run/stimulus/coverage.h"
#include "run/stimulus/input.h"

namespace stator::stimulus {

// Whether the circuit is small and linear enough for that to be quick.
bool is_searchable(const circuit::Circuit& circuit);

// Whether the controller's latches are all of the state until a fault, so that an empty frontier
// of each known state proves the coverage complete.
bool has_only_latches(const circuit::Circuit& circuit);

// Appends such a step to `path`, if there is one. An undecided query throws Status::unknown.
bool extend_to_frontier(trace::Frames& path, const circuit::Circuit& circuit,
                        const trace::Layout& layout, const Inputs& inputs,
                        const Coverage& coverage);

}  // namespace stator::stimulus
