// Products of parameters as plain variables. What holds for every value of such a variable holds
// for the product, so linear reasoning about the disguised terms is sound, and far quicker.
#pragma once

#include "logic/theory/walk.h"

namespace stator::projection {

using namespace theory;

class OpaqueProducts {
 public:
  explicit OpaqueProducts(const Terms& variables) : reads_(variables) {}

  // Disguises the nonlinear subterms that read none of the variables.
  Term hide(Term term);
  Term reveal(Term term) const { return substitute(term, meanings_); }

 private:
  Dependence reads_;
  Substitution meanings_;
};

// Those of `variables` that the term reads, in their order.
Terms occurring(Terms variables, Term term);

// The nonlinear subterms that read any of `variables`.
Terms nonlinear_parts(Term term, const Terms& variables);

}  // namespace stator::projection
