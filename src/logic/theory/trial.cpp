// Where the variables have few values between them, trying all is quicker than any reasoning.
#include "logic/theory/walk.h"
#include "logic/theory/z3.h"

namespace stator::theory {

Decision decide_by_trial(Term formula, unsigned effort) {
  const Terms variables = variables_of(formula);
  Rational work = subterms_of(formula).size();
  Assignment point;
  for (const Term v : variables) {
    const Range& range = v.range();
    if (v.sort() == Sort::real || !range.lo || !range.hi) return {};
    work *= *range.hi - *range.lo + 1;
    point[v] = *range.lo;
  }
  if (work > effort) return {};
  const Assignment first = point;
  while (evaluate(formula, point) == 0) {
    auto digit = point.begin();
    for (; digit != point.end() && digit->second == digit->first.range().hi; ++digit) {
      digit->second = first.at(digit->first);
    }
    if (digit == point.end()) return {false};
    ++digit->second;
  }
  return {true, point};
}

}  // namespace stator::theory
