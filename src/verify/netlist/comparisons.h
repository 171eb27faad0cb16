// Hardware compares a word in pieces: the high bits for equality, and then the low ones. Lifted,
// each piece is a division. This puts the pieces together again as comparisons of the whole word.
#pragma once

#include <unordered_map>

#include "logic/theory/term.h"

namespace stator::netlist {

class ComparisonJoiner {
 public:
  // A term with the same value.
  theory::Term operator()(theory::Term term);

 private:
  std::unordered_map<theory::Term, theory::Term> known_;
};

}  // namespace stator::netlist
