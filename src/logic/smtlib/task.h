// A forall-exists formula, read from an SMT-LIB 2 script.
#pragma once

#include <memory>

#include "logic/theory/term.h"
#include "support/diagnostic.h"

namespace stator::smtlib {

// It is valid if for all `universals` some `existentials` make `matrix` true.
struct Task {
  theory::Terms universals;  // the declared constants too; all in the order of the file
  theory::Terms existentials;
  theory::Term matrix;  // with the quantifiers that could not be drawn out
};

Task read_task(const std::shared_ptr<const SourceFile>& file);

}  // namespace stator::smtlib
