// A number as a choice among sums that have no conditional in them.
#pragma once

#include <map>
#include <unordered_map>
#include <unordered_set>

#include "verify/prove/system.h"

namespace stator::prove {

// For each value, when the number has it. Exactly one of the conditions holds.
using Cases = std::map<Term, Term>;

// A variable or a quotient with only a few values gets a case for each, unless it is `kept`. What
// would take too many cases stays as it is.
class CaseSplitter {
 public:
  explicit CaseSplitter(const Terms& kept) : kept_(kept.begin(), kept.end()) {}

  const Cases& operator()(Term number);

 private:
  Cases split(Term number);
  Cases split_choice(Term condition, Term then, Term otherwise);
  Cases split_sum(Term sum);
  Cases split_by_value(Term number) const;

  std::unordered_set<Term> kept_;
  std::unordered_map<Term, Cases> known_;
};

}  // namespace stator::prove
