// Rewrites of terms that make their circuits smaller. Each keeps the value for all values of the
// variables.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>

#include "backend/lowering/readers.h"

namespace stator::lowering {

using Names = std::map<theory::Term, std::string>;

// Rebuilds terms from the leaves up, each shared subterm once. Names and readers pass to the
// results.
class TermMap {
 public:
  using Rule = std::function<theory::Term(theory::Term)>;

  // `before` sees a term ahead of its arguments, and `after` once they are rebuilt.
  TermMap(Names& names, Rule before, Rule after, Readers* readers = nullptr)
      : names_(names), before_(std::move(before)), after_(std::move(after)), readers_(readers) {}

  theory::Term operator()(theory::Term term);

 private:
  Names& names_;
  Rule before_, after_;
  Readers* readers_;
  std::unordered_map<theory::Term, theory::Term> results_;
};

// One result for each root. They are rewritten together, since it matters what they share.
theory::Terms simplify(const theory::Terms& roots, Names& names);

}  // namespace stator::lowering
