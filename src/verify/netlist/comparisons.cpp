#include "verify/netlist/comparisons.h"

#include <optional>

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::netlist {
namespace {

using theory::Linear;
using theory::Op;
using theory::Term;
using theory::Terms;

// A comparison as `quotient` against `bound`, from below unless `is_flipped`.
struct Isolated {
  Term quotient, bound;
  bool is_flipped = false;
};

// Only where it is the one division, and has a weight of 1 or -1.
std::optional<Isolated> isolate_quotient(Term comparison) {
  if (comparison.op() != Op::equal && comparison.op() != Op::less_equal) return std::nullopt;
  Linear rest = theory::difference(comparison.args()[1], comparison.args()[0]);
  Terms quotients;
  for (const auto& [part, weight] : rest.parts) {
    if (part.op() == Op::div) quotients.push_back(part);
  }
  if (quotients.size() != 1 || !rest.has_integer_parts()) return std::nullopt;
  const Rational weight = rest.take(quotients[0]);
  if (abs(weight) != 1) return std::nullopt;
  rest.scale(-weight);
  return Isolated{quotients[0], rest.term(), weight > 0};
}

// A word and a multiple of its sign bit, as a case for each sign.
Term by_cases(Term comparison) {
  if (!is_comparison(comparison)) return comparison;
  Linear form = theory::difference(comparison.args()[0], comparison.args()[1]);
  if (form.parts.size() != 2) return comparison;
  const Term last = form.parts.rbegin()->first;
  if (last.op() != Op::ite || !last.args()[1].is_constant() || !last.args()[2].is_constant()) {
    return comparison;
  }
  const Rational weight = form.take(last);
  const auto given = [&](Term value) {
    return with_args(comparison, {form.term(), scaled(-weight, value)});
  };
  const Term then = given(last.args()[1]);
  return ite(last.args()[0], then, given(last.args()[2]));
}

// Applies `change` below a negation.
Term inside(Term literal, Term (*change)(Term)) {
  return literal.op() == Op::not_ ? negation(change(literal.args()[0])) : change(literal);
}

Term on_dividend(Term comparison) {
  const std::optional<Isolated> found = isolate_quotient(comparison);
  if (!found) return by_cases(comparison);
  const Term dividend = found->quotient.args()[0];
  const Term start = scaled(found->quotient.value(), found->bound);
  const Term from = inside(less_equal(start, dividend), by_cases);
  const Term to = inside(less(dividend, start + theory::number(found->quotient.value())), by_cases);
  if (comparison.op() == Op::equal) return theory::conjunction({from, to});
  return found->is_flipped ? from : to;
}

// The other parts of a conjunction matter only where an equation in it holds. So do those of a
// disjunction that has its negation.
Terms with_equations_used(Term junction) {
  Terms parts = junction.args();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Term equation = junction.op() == Op::and_ ? parts[i] : negation(parts[i]);
    if (equation.op() != Op::equal) continue;
    const std::optional<Isolated> found = isolate_quotient(equation);
    for (std::size_t j = 0; found && j < parts.size(); ++j) {
      const Term atom = parts[j].op() == Op::not_ ? parts[j].args()[0] : parts[j];
      if (j == i || !is_comparison(atom)) continue;
      Linear form = theory::difference(atom.args()[0], atom.args()[1]);
      form.add(form.take(found->quotient), found->bound);
      const Term changed = with_args(atom, {form.term(), theory::number(0)});
      parts[j] = atom == parts[j] ? changed : negation(changed);
    }
  }
  return parts;
}

}  // namespace

Term ComparisonJoiner::operator()(Term term) {
  if (term.args().empty()) return term;
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const bool is_junction = term.op() == Op::and_ || term.op() == Op::or_;
  Terms args = is_junction ? with_equations_used(term) : term.args();
  for (Term& arg : args) arg = (*this)(arg);
  return known_[term] = inside(with_args(term, args), on_dividend);
}

}  // namespace stator::netlist
