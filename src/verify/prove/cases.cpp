#include "verify/prove/cases.h"

#include "logic/theory/range.h"
#include "logic/theory/walk.h"

namespace stator::prove {
namespace {

constexpr std::size_t most_cases = 128;
constexpr int most_variable_values = 16, most_quotient_values = 4;

void add_case(Cases& cases, Term value, Term condition) {
  if (condition.is_false()) return;
  Term& known = cases[value];
  known = known ? theory::disjunction({known, condition}) : condition;
}

}  // namespace

const Cases& CaseSplitter::operator()(Term number) {
  if (const auto found = known_.find(number); found != known_.end()) return found->second;
  Cases cases = split(number);
  if (cases.empty() || cases.size() > most_cases) cases = {{number, theory::truth(true)}};
  return known_[number] = std::move(cases);
}

// Gives no case for a number that stays as it is.
Cases CaseSplitter::split(Term number) {
  using theory::Op;
  const Terms& args = number.args();
  const Op op = number.op();
  if (op == Op::ite) return split_choice(args[0], args[1], args[2]);
  if (op == Op::min) return split_choice(less(args[0], args[1]), args[0], args[1]);
  if (op == Op::max) return split_choice(less(args[0], args[1]), args[1], args[0]);
  if (op == Op::abs) return split_choice(less(args[0], theory::number(0)), -args[0], args[0]);
  if (op == Op::sum) return split_sum(number);
  if (op == Op::mod) return (*this)(expand_remainder(number));
  if (op == Op::variable || op == Op::div) return split_by_value(number);
  return {};
}

Cases CaseSplitter::split_choice(Term condition, Term then, Term otherwise) {
  Cases cases;
  for (const auto& [arm, is_taken] :
       {std::pair(then, condition), std::pair(otherwise, negation(condition))}) {
    for (const auto& [value, when] : (*this)(arm)) {
      add_case(cases, value, theory::conjunction({is_taken, when}));
    }
  }
  return cases;
}

Cases CaseSplitter::split_sum(Term sum) {
  Cases totals{{theory::number(sum.value()), theory::truth(true)}};
  for (std::size_t i = 0; i < sum.args().size(); ++i) {
    Cases longer;
    for (const auto& [part, when] : (*this)(sum.args()[i])) {
      for (const auto& [total, so_far] : totals) {
        add_case(longer, total + scaled(sum.coefficients()[i], part),
                 theory::conjunction({so_far, when}));
      }
    }
    if (longer.size() > most_cases) return {};
    totals = std::move(longer);
  }
  return totals;
}

Cases CaseSplitter::split_by_value(Term number) const {
  const bool is_variable = number.op() == theory::Op::variable;
  const theory::Range& range = number.range();
  if (kept_.contains(number) || number.sort() != theory::Sort::integer || !is_bounded(range)) {
    return {};
  }
  const Integer lo = ceil_of(range.lo.value_or(0));
  const Integer hi = floor_of(range.hi.value_or(0));
  if (hi - lo >= (is_variable ? most_variable_values : most_quotient_values)) return {};
  const Term whole = is_variable ? number : number.args()[0];
  const Rational unit = is_variable ? Rational(1) : number.value();
  Cases cases;
  for (Rational value = lo; value <= hi; ++value) {
    add_case(cases, theory::number(value),
             theory::conjunction({less_equal(theory::number(value * unit), whole),
                                  less(whole, theory::number((value + 1) * unit))}));
  }
  return cases;
}

}  // namespace stator::prove
