// Whether a forall-exists formula is valid, with the evidence.
#pragma once

#include "logic/smtlib/task.h"

namespace stator::smtlib {

struct Answer {
  bool is_valid = false;
  // If valid, a function for each existential variable. Otherwise a constant for each universal
  // one, at which no values of the others make the formula true.
  theory::Terms witnesses;
};

Answer decide(const Task& task);

}  // namespace stator::smtlib
