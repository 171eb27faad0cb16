// What one part of an arena adds to the design.
#pragma once

#include <map>
#include <string>

#include "synth/arena/arena.h"

namespace stator::extraction {

using theory::Term;
using theory::Terms;

struct Logic {
  theory::Substitution functions;  // of outputs, and of variables that only name a term
  std::vector<arena::Register> registers;
  std::map<Term, std::string> comments;  // on registers
  std::map<Term, std::string> names;     // of terms

  // The Boolean controller. Only its own terms read its latches; all others read its wires.
  std::vector<arena::Register> latches;
  std::vector<std::pair<Term, Term>> wires;

  std::set<Term> control;         // the outputs, word registers and counters that belong with it
  std::set<Term> always_in_type;  // the outputs that no fault can take out of their types
};

// Adds a counter that goes back to 0 in each step without `counts`, and stays below `length`.
Term add_counter(Logic& logic, const std::string& name, std::int64_t length, Term counts,
                 const std::string& comment);

// Adds the arena's registers and timers as they are, each timer with a counter of its own.
void add_plain_state(Logic& logic, const arena::Arena& arena, arena::Names& names);

}  // namespace stator::extraction
