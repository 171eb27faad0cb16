#include "backend/lowering/ranges.h"

#include <algorithm>

#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::lowering {
namespace {

using theory::Term;

constexpr int largest_query = 300;  // in nodes of the term as a tree
constexpr int weight_per_bit = 4;
constexpr int most_queries = 4000;

// Intervals are exact for sums of distinct variables, and nearly so for most other operations.
bool may_be_loose(Term term) {
  if (term.op() == theory::Op::ite) return true;
  const auto is_compound = [](Term arg) { return arg.op() != theory::Op::variable; };
  return term.op() == theory::Op::sum &&
         std::any_of(term.args().begin(), term.args().end(), is_compound);
}

// Sums, differences and muxes are easy at any width. Divisions and other weights make the solver
// branch on integers, for longer the wider they are, and its own limit does not count that work.
int weight_of(Term term) {
  if (theory::is_nonlinear(term)) return largest_query + 1;
  const auto width = [](Term word) {
    const circuit::Interval range = plain_range(word);
    return bits_for(range.lo, range.hi);
  };
  if (term.op() == theory::Op::div || term.op() == theory::Op::mod) {
    return weight_per_bit * width(term.args()[0]);
  }
  if (term.op() != theory::Op::sum) return 1;
  const auto is_unit = [](const Rational& weight) { return abs(weight) == 1; };
  const bool is_plain =
      std::all_of(term.coefficients().begin(), term.coefficients().end(), is_unit);
  return is_plain ? 1 : weight_per_bit * width(term) / 2;
}

}  // namespace

circuit::Interval plain_range(Term term) {
  const theory::Range& range = term.range();
  if (!range.lo || !range.hi) throw Error(Status::failure, "a term of the design is unbounded");
  return {ceil_of(*range.lo), floor_of(*range.hi)};
}

int RangeProver::size(Term term) {
  if (const auto known = sizes_.find(term); known != sizes_.end()) return known->second;
  int total = weight_of(term);
  for (const Term arg : term.args()) {
    if (total <= largest_query) total += size(arg);
  }
  return sizes_[term] = total;
}

bool RangeProver::is_valid(Term formula) {
  if (formula.is_constant()) return formula.is_true();
  if (const auto known = answers_.find(formula); known != answers_.end()) return known->second;
  if (queries_ == most_queries || size(formula) > largest_query) return false;
  ++queries_;
  if (!solver_) solver_.emplace();
  solver_->push();
  bool holds = false;
  try {
    holds = !solver_->check({theory::negation(formula)});
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    queries_ = most_queries;
  }
  solver_->pop();
  return answers_[formula] = holds;
}

bool RangeProver::is_at_least(Term term, const Integer& bound) {
  return is_valid(theory::less_equal(theory::number(bound), term));
}

bool RangeProver::is_at_most(Term term, const Integer& bound) {
  return is_valid(theory::less_equal(term, theory::number(bound)));
}

// The least 2^k - 1 that bounds the term from above, or else the bound that is already known.
Integer RangeProver::least_power_above(Term term, const Integer& known) {
  if (known <= 0) return known;
  int enough = bits_for(0, known) - 1;
  if (!is_at_most(term, power_of_two(enough) - 1)) return known;
  for (int too_few = -1; too_few + 1 < enough;) {
    const int bits = (too_few + enough + 1) / 2;
    (is_at_most(term, power_of_two(bits) - 1) ? enough : too_few) = bits;
  }
  return power_of_two(enough) - 1;
}

circuit::Interval RangeProver::range(Term term) {
  circuit::Interval range = plain_range(term);
  if (!may_be_loose(term)) return range;
  if (range.lo < 0 && is_at_least(term, 0)) range.lo = 0;
  range.lo = -1 - least_power_above(theory::number(-1) - term, -1 - range.lo);
  range.hi = least_power_above(term, range.hi);
  return range;
}

}  // namespace stator::lowering
