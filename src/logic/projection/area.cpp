#include "logic/projection/area.h"

#include <unordered_set>

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::projection {
namespace {

constexpr int word_width = 32;

// The nonzero digits of the canonical signed-digit form: each is one operand of an adder.
int signed_digits(const Integer& value) {
  const Integer size = ::abs(value);
  const Integer changes = (3 * size) ^ size;
  return static_cast<int>(mpz_popcount(changes.get_mpz_t()));
}

// A fraction multiplies every other part of its sum, since the circuit works in whole numbers.
int sum_area(Term term) {
  const Integer scale = term.sort() == Sort::real ? Linear(term).denominator() : Integer(1);
  int operands = 0;
  for (const Rational& weight : term.coefficients()) {
    operands += signed_digits(weight.get_num() * (scale / weight.get_den()));
  }
  const bool is_negation = operands == 1 && term.coefficients()[0] < 0;
  const int width = width_of(term);
  return (operands - 1) * width + (term.value() != 0 || is_negation ? (3 * width + 3) / 4 : 0);
}

int multiplexer_area(Term term) {
  const int constants =
      (term.args()[1].is_constant() ? 1 : 0) + (term.args()[2].is_constant() ? 1 : 0);
  return 1 + (2 - constants) * width_of(term) / 2;
}

int own_area(Term term) {
  const Terms& args = term.args();
  switch (term.op()) {
    case Op::constant:
    case Op::variable:
    case Op::not_:
    case Op::floor: return 0;
    case Op::less_equal:
    case Op::less:
    case Op::equal: return 1 + width_of(args[0]) / 3;
    case Op::ite: return term.sort() == Sort::boolean ? 2 : multiplexer_area(term);
    case Op::sum: return sum_area(term);
    case Op::div:
    case Op::mod:
      if (signed_digits(term.value().get_num()) == 1) return 0;
      return ((term.op() == Op::div ? 10 : 15) + width_of(args[0])) * width_of(args[0]) / 5;
    case Op::min:
    case Op::max: return (args[1].is_constant() ? 5 : 12) * width_of(args[0]) / 6 + 1;
    case Op::abs: return 3 * width_of(term) / 2;
    case Op::product:
    case Op::quotient:
    case Op::square_root: return 2 * width_of(args.front()) * width_of(args.back());
    default: return static_cast<int>(args.size()) - 1;
  }
}

}  // namespace

int width_of(Term term) {
  const Range& range = term.range();
  if (!range.lo || !range.hi) return word_width;
  const int fraction = term.sort() == Sort::real ? word_width / 2 : 0;
  return bits_for(floor_of(*range.lo), ceil_of(*range.hi)) + fraction;
}

int area_of(Term term) {
  int total = 0;
  for (const Term part : subterms_of(term)) total += own_area(part);
  return total;
}

int area_of(const Terms& terms) {
  std::unordered_set<Term> seen;
  int total = 0;
  for (const Term term : terms) {
    for (const Term part : subterms_of(term))
      total += seen.insert(part).second ? own_area(part) : 0;
  }
  return total;
}

Term smallest(const Terms& options) {
  Term best;
  int least = 0;
  for (const Term option : options) {
    if (!option) continue;
    const int area = area_of(option);
    if (best && area >= least) continue;
    best = option;
    least = area;
  }
  return best;
}

}  // namespace stator::projection
