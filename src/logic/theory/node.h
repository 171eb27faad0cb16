// The table in which terms are interned. Only the constructors of terms use it.
#pragma once

#include "logic/theory/term.h"

namespace stator::theory {

struct TermNode {
  Op op = Op::constant;
  Sort sort = Sort::boolean;
  Terms args;
  std::vector<Rational> coefficients;
  Rational value;
  std::string name;
  Range range;  // given for a variable, and otherwise derived
  std::size_t id = 0;
  std::size_t hash = 0;
  bool reads_strictly = false;  // an integer `x <= 1` that was first written as `x < 2`
};

// The one term with this structure.
Term intern(TermNode&& node);

const TermNode& node_of(Term term);

}  // namespace stator::theory
