#include "logic/projection/equations.h"

#include <algorithm>
#include <tuple>

#include "logic/theory/cube.h"

namespace stator::projection {
namespace {

struct Candidate {
  Rational weight;  // 1 if solving for the variable makes no fraction
  int lateness;
  Term variable, conjunct;
};

std::vector<Candidate> candidates_in(const Terms& conjuncts, const Terms& variables) {
  std::vector<Candidate> found;
  for (const Term conjunct : conjuncts) {
    const auto consider = [&](Term part, const Rational& weight) {
      const auto place = std::find(variables.begin(), variables.end(), part);
      if (place == variables.end()) return;
      const Rational size = part.sort() == Sort::integer ? Rational(::abs(weight)) : Rational(1);
      found.push_back({size, static_cast<int>(place - variables.begin()), part, conjunct});
    };
    const Term atom = atom_of(conjunct);
    if (atom.op() == Op::variable) consider(atom, 1);
    if (atom.op() == Op::iff) {
      for (const Term side : atom.args()) consider(side, 1);
    }
    if (conjunct.op() == Op::equal) {
      for (const auto& [part, weight] : Linear(atom.args()[0]).parts) consider(part, weight);
    }
  }
  std::stable_sort(found.begin(), found.end(), [](const Candidate& a, const Candidate& b) {
    return std::tie(a.weight, b.lateness) < std::tie(b.weight, a.lateness);
  });
  return found;
}

Term solved_for(Term variable, Term conjunct) {
  const Term atom = atom_of(conjunct);
  if (atom == variable) return truth(atom == conjunct);
  if (atom.op() == Op::iff) {
    const Term other = atom.args()[atom.args()[0] == variable ? 1 : 0];
    return atom == conjunct ? other : negation(other);
  }
  Linear form = constraint_of(conjunct).form;
  const Rational weight = form.take(variable);
  return scaled(-1 / weight, form.term());
}

Term is_whole(Term value) {
  const Linear form(value);
  if (!form.has_integer_parts()) return equal(floor(value), value);
  const Integer scale = form.denominator();
  return equal(mod(scaled(scale, value), scale), number(0));
}

// `lo <= total <= hi` as an equation and a condition on the rest; null if it leaves a choice.
Term as_equation(Term total, Rational lo, Rational hi, Dependence& reads) {
  Linear own;
  Linear rest;
  for (const auto& [part, weight] : Linear(total).parts)
    (reads(part) ? own : rest).add(weight, part);
  const Rational step = own.content();
  if (step <= 1 || hi - lo >= step || rest.parts.empty()) return {};
  if (rest.parts.begin()->second < 0) {
    own.scale(-1);
    rest.scale(-1);
    std::tie(lo, hi) = std::pair<Rational, Rational>(-hi, -lo);
  }
  const Term dividend = rest.term() - number(lo);
  return conjunction({equal(scaled(-1 / step, own.term()), div(dividend, step.get_num())),
                      less_equal(mod(dividend, step.get_num()), number(hi - lo))});
}

}  // namespace

Term Definition::applied_to(Term formula) const {
  return conjunction({substitute(formula, {{variable, value}}), condition});
}

std::optional<Definition> find_definition(const Terms& conjuncts, const Terms& variables,
                                          bool allows_fractions) {
  for (const Candidate& candidate : candidates_in(conjuncts, variables)) {
    const Term unknown = candidate.variable;
    const Term value = solved_for(unknown, candidate.conjunct);
    if (Dependence({unknown})(value)) continue;
    const Term fits = in_range(unknown, value);
    if (unknown.sort() != Sort::integer || value.sort() == Sort::integer) {
      return Definition{unknown, value, fits};
    }
    if (!Dependence(variables)(value) || (allows_fractions && Linear(value).has_integer_parts())) {
      return Definition{unknown, value, conjunction({fits, is_whole(value)})};
    }
  }
  return std::nullopt;
}

Terms expose_equations(const Terms& conjuncts, const Terms& variables) {
  Dependence reads(variables);
  Terms result = merge_bounds(conjuncts);
  for (Term& upper : result) {
    if (upper.op() != Op::equal && upper.op() != Op::less_equal) continue;
    const Term total = upper.args()[0];
    if (total.op() != Op::sum || total.sort() != Sort::integer) continue;
    const Rational hi = upper.args()[1].value();
    if (upper.op() == Op::equal) {
      if (const Term equation = as_equation(total, hi, hi, reads)) upper = equation;
      continue;
    }
    const auto lower = std::find_if(result.begin(), result.end(), [&](Term other) {
      const Term atom = atom_of(other);
      return atom != other && atom.op() == Op::less_equal && atom.args()[0] == total;
    });
    if (lower == result.end()) continue;
    if (const Term equation =
            as_equation(total, atom_of(*lower).args()[1].value() + 1, hi, reads)) {
      upper = equation;
      *lower = truth(true);
    }
  }
  return conjuncts_of(conjunction(result));
}

}  // namespace stator::projection
