#include "backend/lowering/readers.h"

#include <algorithm>

namespace stator::lowering {

using theory::Term;

Readers::Readers(const theory::Terms& roots) {
  for (const Term root : roots) count(root);
}

void Readers::count(Term term) {
  if (++counts_[term] > 1) return;
  for (const Term arg : term.args()) count(arg);
}

bool Readers::is_shared(Term term) const {
  const auto found = counts_.find(term);
  return found != counts_.end() && found->second > 1;
}

void Readers::replace(Term term, Term result) {
  if (term != result && is_shared(term)) counts_[result] = 2;
}

int Readers::depth(Term term) {
  if (const auto known = depths_.find(term); known != depths_.end()) return known->second;
  const bool is_gate = term.op() >= theory::Op::not_ && term.op() <= theory::Op::iff;
  int deepest = 0;
  for (const Term arg : term.args()) deepest = std::max(deepest, depth(arg) + (is_gate ? 0 : 1));
  return depths_[term] = deepest;
}

}  // namespace stator::lowering
