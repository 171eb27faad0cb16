// Terms over integer variables as integer terms with a constant denominator.
#pragma once

#include <unordered_map>

#include "logic/theory/term.h"

namespace stator::abstraction {

struct Scaled {
  theory::Term numerator;  // integer or Boolean throughout
  Integer denominator = 1;
};

class Scaler {
 public:
  // Reads `variable` as `value` from now on. Every real variable needs this before its first use.
  void define(theory::Term variable, const Scaled& value);

  Scaled operator()(theory::Term term);

  // For a formula, or for a term whose value is always an integer.
  theory::Term integer(theory::Term term);

 private:
  Scaled scale(theory::Term term);
  Scaled scale_sum(theory::Term term);

  std::unordered_map<theory::Term, Scaled> known_;
};

// The numerator of `value` over `denominator`, which is a multiple of its own.
theory::Term over(const Scaled& value, const Integer& denominator);

}  // namespace stator::abstraction
