// The solver, for the steps that moving one input at a time cannot find.
#pragma once

#include <utility>
#include <vector>

#include "logic/theory/solver.h"
#include "run/stimulus/input.h"
#include "run/stimulus/world.h"

namespace stator::stimulus {

// The unknown that stands for an input's number.
theory::Term unknown_of(const Input& input);

// Puts the solver's model in the frame.
void read_inputs(theory::Solver& solver, const Inputs& inputs, trace::Word* frame);

// Sets the inputs so that these slots have these truths, if it can. Outputs and memory keep the
// values that they have in `view`.
bool solve_for(const std::vector<std::pair<int, bool>>& goals, const World::View& view,
               const Inputs& inputs, trace::Word* frame);

}  // namespace stator::stimulus
