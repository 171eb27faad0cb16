#include "synth/abstraction/scaling.h"

#include <vector>

#include "support/diagnostic.h"

namespace stator::abstraction {

using theory::Op;
using theory::Term;

void Scaler::define(Term variable, const Scaled& value) { known_[variable] = value; }

Scaled Scaler::operator()(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  return known_[term] = scale(term);
}

Term Scaler::integer(Term term) {
  const Scaled value = (*this)(term);
  return value.denominator == 1 ? value.numerator : div(value.numerator, value.denominator);
}

Scaled Scaler::scale_sum(Term term) {
  Integer denominator = term.value().get_den();
  std::vector<Rational> weights;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    weights.emplace_back(term.coefficients()[i] / (*this)(term.args()[i]).denominator);
    denominator = lcm(denominator, weights.back().get_den());
  }
  theory::Terms parts = {theory::number(term.value() * denominator)};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    parts.push_back(scaled(weights[i] * denominator, (*this)(term.args()[i]).numerator));
  }
  return {sum(parts), denominator};
}

Scaled Scaler::scale(Term term) {
  switch (term.op()) {
    case Op::constant:
      if (term.sort() == theory::Sort::boolean) return {term};
      return {theory::number(term.value().get_num()), term.value().get_den()};
    case Op::variable:
      ensure(term.sort() != theory::Sort::real, "a real variable has no scale");
      return {term};
    case Op::sum: return scale_sum(term);
    case Op::product: {
      const Scaled a = (*this)(term.args()[0]);
      const Scaled b = (*this)(term.args()[1]);
      return {a.numerator * b.numerator, a.denominator * b.denominator};
    }
    case Op::floor: return {integer(term.args()[0])};
    default: break;
  }
  // What remains either takes integers alone, or commutes with scaling its numbers alike.
  Integer denominator = 1;
  for (const Term arg : term.args()) denominator = lcm(denominator, (*this)(arg).denominator);
  theory::Terms args;
  for (const Term arg : term.args()) {
    const Scaled value = (*this)(arg);
    args.push_back(arg.sort() == theory::Sort::boolean ? value.numerator
                                                       : over(value, denominator));
  }
  return {with_args(term, args), term.sort() == theory::Sort::boolean ? Integer(1) : denominator};
}

Term over(const Scaled& value, const Integer& denominator) {
  if (denominator == value.denominator) return value.numerator;
  return scaled(ratio(denominator, value.denominator), value.numerator);
}

}  // namespace stator::abstraction
