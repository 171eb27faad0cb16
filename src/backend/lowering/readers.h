// How terms are used, which decides whether a rewrite saves anything.
#pragma once

#include <unordered_map>

#include "logic/theory/term.h"

namespace stator::lowering {

class Readers {
 public:
  explicit Readers(const theory::Terms& roots);

  // Whether more than one term reads it, so that it is built whatever one of them does.
  bool is_shared(theory::Term term) const;
  // Notes that the readers of `term` now read `result`.
  void replace(theory::Term term, theory::Term result);

  int depth(theory::Term term);  // in operations, from the variables

 private:
  void count(theory::Term term);

  std::unordered_map<theory::Term, int> counts_, depths_;
};

}  // namespace stator::lowering
