// A problem over bounded types as a Boolean game over the bits of its variables. Solving it always
// ends, so it is the last resort where sets of words have no short formulas.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "synth/abstraction/problem.h"
#include "synth/registers/blaster.h"

namespace stator::registers {

struct BitProblem {
  abstraction::Problem problem;                      // each signal tests one bit of a variable
  std::map<theory::Term, std::vector<int>> signals;  // of each variable, least significant first
  Blaster blaster;  // for terms over the variables that were asked for, in signals alone
};

// The bits that the variables of `problem` and `also` need, or nothing if one is unbounded.
std::optional<int> count_bits(const abstraction::Problem& problem, const theory::Terms& also);

// `also` are further variables to give signals. Memory among them is an output that a guarantee
// ties to its value.
BitProblem blast(const abstraction::Problem& problem, const theory::Terms& also);

}  // namespace stator::registers
