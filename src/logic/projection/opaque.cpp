#include "logic/projection/opaque.h"

#include <algorithm>

namespace stator::projection {

Term OpaqueProducts::hide(Term term) {
  Substitution disguises;
  for (const Term part : subterms_of(term)) {
    if (!is_nonlinear(part) || reads_(part)) continue;
    const Term disguise = variable("|p" + std::to_string(part.id()), part.sort(), part.range());
    disguises[part] = disguise;
    meanings_[disguise] = part;
  }
  return substitute(term, disguises);
}

Terms occurring(Terms variables, Term term) {
  const Terms present = variables_of(term);
  std::erase_if(variables,
                [&](Term v) { return !std::binary_search(present.begin(), present.end(), v); });
  return variables;
}

Terms nonlinear_parts(Term term, const Terms& variables) {
  Dependence reads(variables);
  Terms parts = subterms_of(term);
  std::erase_if(parts, [&](Term part) { return !is_nonlinear(part) || !reads(part); });
  return parts;
}

}  // namespace stator::projection
