#include "verify/testers/machine.h"

#include <algorithm>

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::testers {

// A register holds an integer, so a fraction is stored as its numerator.
Term Machine::delayed(Term term, const Rational& initial, const theory::Range& range) {
  if (term.is_constant() && term.value() == initial) return term;
  Term& known = delays_[{term, initial}];
  if (known) return known;
  if (term.sort() == theory::Sort::boolean) {
    known = theory::fresh_variable(theory::Sort::boolean);
    define({known, term, initial, "earlier"});
    return known;
  }
  const Rational scale = lcm(theory::Linear(term).denominator(), initial.get_den());
  const Rational lo = range.lo.value_or(term.range().lo.value_or(0));
  const Rational hi = range.hi.value_or(term.range().hi.value_or(0));
  const Term stored = theory::fresh_variable(
      theory::Sort::integer,
      {Rational(scale * std::min(lo, initial)), Rational(scale * std::max(hi, initial))});
  define({stored, theory::scaled(scale, term), scale * initial, "previous"});
  return known = theory::scaled(1 / scale, stored);
}

Term Machine::since(Term kept, Term start) {
  if (start.is_constant()) return start;
  Term& known = sinces_[{kept, start}];
  if (known) return known;
  const Term before = theory::fresh_variable(theory::Sort::boolean);
  known = theory::disjunction({start, theory::conjunction({kept, before})});
  define({before, known, 0, "since"});
  return known;
}

std::vector<Register> Machine::cone_of(const Terms& roots) const {
  std::vector<Register> cone;
  std::unordered_set<Term> seen;
  const auto collect = [&](Term term) {
    if (const auto found = registers_.find(term); found != registers_.end()) {
      cone.push_back(found->second);
    }
  };
  visit_new(roots, seen, collect);
  for (std::size_t done = 0; done < cone.size(); ++done) {
    visit_new({cone[done].next}, seen, collect);
  }
  return cone;
}

void visit_new(const Terms& roots, std::unordered_set<Term>& seen,
               const std::function<void(Term)>& visit) {
  for (Terms pending(roots.rbegin(), roots.rend()); !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (!seen.insert(term).second) continue;
    visit(term);
    pending.insert(pending.end(), term.args().rbegin(), term.args().rend());
  }
}

}  // namespace stator::testers
