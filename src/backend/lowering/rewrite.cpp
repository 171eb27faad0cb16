#include "backend/lowering/rewrite.h"

#include <algorithm>
#include <optional>

#include "backend/lowering/factoring.h"
#include "backend/lowering/ranges.h"
#include "backend/lowering/recipes.h"
#include "logic/theory/linear.h"
#include "logic/theory/walk.h"

namespace stator::lowering {
namespace {

using theory::Linear;
using theory::number;
using theory::Op;
using theory::Term;
using theory::Terms;

// Whether every part of `factor * part` is in `whole` with that very weight.
bool includes(const Linear& whole, const Rational& factor, Term part) {
  const Linear form(part);
  for (const auto& [atom, weight] : form.parts) {
    if (whole.weight(atom) != factor * weight) return false;
  }
  return !form.parts.empty();
}

Term extremum(Op op, Term a, Term b) {
  return op == Op::min ? theory::min(a, b) : theory::max(a, b);
}

Op opposite(Op op) { return op == Op::min ? Op::max : Op::min; }

// a - min(a, b) is max(a - b, 0), whose subtractor is also the comparator of min(a, b).
Term cancel_extremum(Term term) {
  if (term.op() != Op::sum) return term;
  Linear form(term);
  for (std::size_t i = term.args().size(); i-- > 0;) {
    const Term atom = term.args()[i];
    const Rational weight = form.weight(atom);
    if (weight == 0 || (atom.op() != Op::min && atom.op() != Op::max)) continue;
    for (const int side : {0, 1}) {
      const Term a = atom.args()[side], b = atom.args()[1 - side];
      if (b.is_constant() || !includes(form, -weight, a)) continue;
      form.take(atom);
      form.add(weight, a);
      if (weight > 0) {
        form.add(weight, extremum(atom.op(), b - a, number(0)));
      } else {
        form.add(-weight, extremum(opposite(atom.op()), a - b, number(0)));
      }
      break;
    }
  }
  return form.term();
}

// x - 60 * (x div 60) is x mod 60, whose narrow range is then known.
Term recognise_remainders(Term sum) {
  Linear form(sum);
  for (const Term atom : sum.args()) {
    if (atom.op() != Op::div) continue;
    const Term x = atom.args()[0];
    std::vector<std::pair<Term, Rational>> dividends = {{x, atom.value()}};
    for (const Term other : sum.args()) {
      if (other.op() != Op::div || other == atom || other.args()[0] != x) continue;
      dividends.emplace_back(other, atom.value() / other.value());
    }
    for (const auto& [dividend, divisor] : dividends) {
      const Rational factor = -form.weight(atom) / divisor;
      if (!is_integer(divisor) || !is_integer(factor) || !includes(form, factor, dividend))
        continue;
      form.take(atom);
      form.add(-factor, dividend);
      form.add(factor, theory::mod(dividend, divisor.get_num()));
    }
  }
  return form.term();
}

// The residue of `weight` that is nearest to 0, if that is cheaper to multiply by.
Integer reduced_weight(const Integer& weight, const Integer& divisor) {
  Integer residue = floor_mod(weight, divisor);
  if (2 * residue > divisor) residue -= divisor;
  if (residue == 0 || abs(weight) > divisor) return residue;
  const auto cost = [](const Integer& factor) { return recipe_for(abs(factor), 1).cost; };
  return cost(residue) < cost(weight) ? residue : weight;
}

// (59x + 59) div 60 is x - x div 60, and (x mod 3600) div 60 shares x div 60.
Term reduce_division(Term term) {
  const Integer divisor = term.value().get_num();
  const Linear written(term.args()[0]);
  Linear dividend(number(written.constant));
  for (const auto& [atom, weight] : written.parts) {
    const bool is_periodic = atom.op() == Op::mod && is_integer(weight * atom.value() / divisor) &&
                             mpz_popcount(atom.value().get_num_mpz_t()) > 1;
    dividend.add(weight, is_periodic ? theory::expand_remainder(atom) : atom);
  }
  Linear whole;
  for (const auto& [atom, weight] : dividend.parts) {
    whole.add((weight - reduced_weight(weight.get_num(), divisor)) / divisor, atom);
  }
  dividend.add(Rational(-divisor), whole);
  if (term.op() == Op::mod) return theory::mod(dividend.term(), divisor);
  const Integer rest = floor_mod(dividend.constant.get_num(), divisor);
  const bool flips =
      rest == divisor - 1 && !dividend.parts.empty() && dividend.parts.begin()->second < 0;
  if (flips || rest == 0) {
    whole.constant = (dividend.constant - rest) / divisor;
    dividend.constant = 0;
  }
  if (flips) dividend.scale(-1);
  whole.add(flips ? -1 : 1, theory::div(dividend.term(), divisor));
  return whole.term();
}

// A saturating counter adds a bit, and needs no mux: min(x + 1, top) is x + (x != top).
Term count_by_bit(Term term) {
  const Term moved = term.args()[0], limit = term.args()[1];
  if (!limit.is_constant() || moved.op() != Op::sum) return term;
  const int direction = term.op() == Op::min ? 1 : -1;
  const circuit::Interval range = plain_range(moved);
  const Integer& end = direction > 0 ? range.hi : range.lo;
  if (moved.value() != direction || end != limit.value() + direction) return term;
  const Term x = moved - number(direction);
  return x + theory::scaled(direction, theory::ite(theory::equal(x, limit), number(0), number(1)));
}

// a <= b ? a : b is min(a, b), which leaves the choice of tie to whichever comparator is cheaper.
std::optional<Term> as_extremum(Term choice) {
  const Term condition = choice.args()[0], a = choice.args()[1], b = choice.args()[2];
  if (condition.op() != Op::less_equal) return std::nullopt;
  if (condition == theory::less_equal(a, b) || condition == theory::less(a, b)) {
    return theory::min(a, b);
  }
  if (condition == theory::less_equal(b, a) || condition == theory::less(b, a)) {
    return theory::max(a, b);
  }
  return std::nullopt;
}

// abs(x) <= 3 and min(x, 9) <= 3 are tests of x itself, which need not wait for a mux.
Term compare_before_choosing(Term comparison) {
  const Term word = comparison.args()[0], bound = comparison.args()[1];
  if (word.op() == Op::abs) {
    const Term x = word.args()[0];
    return theory::conjunction({theory::less_equal(-bound, x), theory::less_equal(x, bound)});
  }
  const bool is_extremum = word.op() == Op::min || word.op() == Op::max;
  if (!is_extremum || !word.args()[1].is_constant()) return comparison;
  const Terms tests = {theory::less_equal(word.args()[0], bound),
                       theory::less_equal(word.args()[1], bound)};
  return word.op() == Op::min ? theory::disjunction(tests) : theory::conjunction(tests);
}

class Simplifier {
 public:
  Simplifier(const Terms& roots, Names& names)
      : readers_(roots),
        map_(
            names, [this](Term term) { return balance(cancel_extremum(term)); },
            [this](Term term) { return improve(term); }, &readers_) {}

  Term operator()(Term term) { return map_(term); }

 private:
  void collect_rivals(Term term, std::multimap<int, Term>& rivals) {
    for (const Term arg : term.args()) {
      if (arg.op() == term.op() && !readers_.is_shared(arg)) {
        collect_rivals(arg, rivals);
      } else {
        rivals.emplace(readers_.depth(arg), arg);
      }
    }
  }

  // A chain of `min` or of `max` as a tree, which pairs the two that are ready first.
  Term balance(Term term) {
    if (term.op() != Op::min && term.op() != Op::max) return term;
    std::multimap<int, Term> rivals;
    collect_rivals(term, rivals);
    if (rivals.size() < 4) return term;
    while (rivals.size() > 1) {
      const Term first = rivals.extract(rivals.begin()).mapped();
      const Term pair = extremum(term.op(), first, rivals.extract(rivals.begin()).mapped());
      rivals.emplace(readers_.depth(pair), pair);
    }
    return readers_.depth(rivals.begin()->second) < readers_.depth(term) ? rivals.begin()->second
                                                                         : term;
  }

  Term improve(Term term) {
    switch (term.op()) {
      case Op::sum: return recognise_remainders(term);
      case Op::div:
      case Op::mod: return reduce_division(term);
      case Op::min:
      case Op::max: return count_by_bit(term);
      case Op::less_equal: return compare_before_choosing(term);
      case Op::ite: return term.sort() == theory::Sort::boolean ? term : improve_choice(term);
      default: return term;
    }
  }

  Term improve_choice(Term choice) {
    if (const auto extremum = as_extremum(choice)) {
      return extremum->op() == Op::ite ? *extremum : improve(*extremum);
    }
    return factor_choice(choice, readers_);
  }

  Readers readers_;
  TermMap map_;
};

}  // namespace

Term TermMap::operator()(Term term) {
  if (const auto known = results_.find(term); known != results_.end()) return known->second;
  const Term start = before_(term);
  Terms args;
  for (const Term arg : start.args()) args.push_back((*this)(arg));
  const Term result = after_(args == start.args() ? start : theory::with_args(start, args));
  if (const auto name = names_.find(term); name != names_.end()) {
    names_.emplace(result, name->second);
  }
  if (readers_ != nullptr) readers_->replace(term, result);
  return results_[term] = result;
}

Terms simplify(const Terms& roots, Names& names) {
  Simplifier simplifier(roots, names);
  Terms results;
  for (const Term root : roots) results.push_back(simplifier(root));
  return results;
}

}  // namespace stator::lowering
