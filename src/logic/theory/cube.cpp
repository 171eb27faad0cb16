#include "logic/theory/cube.h"

#include <algorithm>
#include <unordered_set>

namespace stator::theory {
namespace {

Term first_piecewise(Term term, const Focus& focus, std::unordered_set<Term>& seen) {
  if (!focus(term) || !seen.insert(term).second) return {};
  if (is_piecewise(term)) return term;
  for (const Term arg : term.args()) {
    if (const Term found = first_piecewise(arg, focus, seen)) return found;
  }
  return {};
}

Term with_part(Constraint constraint, Term part, Term replacement) {
  constraint.form.add(constraint.form.take(part), replacement);
  return constraint.term();
}

// An inequality on a maximum holds for both arguments, or for either, depending on its side.
Term unfold_extremum(const Constraint& constraint, Term part) {
  const Branches arms = branches_of(part);
  const Terms each{with_part(constraint, part, arms.then),
                   with_part(constraint, part, arms.otherwise)};
  const bool is_convex = (part.op() != Op::min) == (constraint.form.weight(part) > 0);
  return is_convex ? conjunction(each) : disjunction(each);
}

// floor(a) <= b is a < floor(b) + 1, and floor(a) < b is a < ceil(b).
Term unfold_rounding(Constraint constraint, Term part) {
  const Rational weight = constraint.form.take(part);
  const Term bound = scaled(-1 / weight, constraint.form.term());
  const Term inner =
      part.op() == Op::div ? scaled(1 / part.value(), part.args()[0]) : part.args()[0];
  const bool rounds_down = (weight > 0) == (constraint.op == Op::less_equal);
  const Term below = less(inner, rounds_down ? floor(bound) + number(1) : -floor(-bound));
  return weight > 0 ? below : negation(below);
}

class ImplicantFinder {
 public:
  ImplicantFinder(Evaluator& point, const Focus& focus, Disequalities disequalities)
      : point_(point), focus_(focus), disequalities_(disequalities) {}

  void justify(Term formula) {
    if (formula.is_true() || !seen_.insert(formula).second) return;
    const Term atom = atom_of(formula);
    if (!focus_(atom) || atom.op() == Op::variable) return cube_.push_back(formula);
    if (is_comparison(atom)) return justify_comparison(formula);
    const Terms& args = atom.args();
    if (atom.op() == Op::ite) {
      justify(as_it_holds(args[0]));
      justify(as_it_holds(args[point_.holds(args[0]) ? 1 : 2]));
    } else if (atom.op() == Op::iff || (atom.op() == Op::and_) == (atom == formula)) {
      for (const Term arg : args) justify(as_it_holds(arg));
    } else {
      Terms options = args;
      if (atom != formula) std::transform(args.begin(), args.end(), options.begin(), negation);
      justify(best_option(options));
    }
  }

  const Terms& cube() const { return cube_; }

 private:
  Term as_it_holds(Term formula) { return point_.holds(formula) ? formula : negation(formula); }

  void justify_comparison(Term literal) {
    const bool is_kept = disequalities_ == Disequalities::kept && !is_constraint(literal);
    const Term simpler = is_kept ? Term() : unfold(literal, focus_, convex_budget_ > 0);
    if (!simpler) return cube_.push_back(literal);
    if (atom_of(literal).op() != Op::equal) --convex_budget_;
    justify(simpler);
  }

  Term best_option(const Terms& options) {
    Terms outside;
    Term best;
    for (const Term option : options) {
      if (seen_.contains(option)) return option;
      if (!focus_(option)) {
        outside.push_back(option);
      } else if (!best && point_.holds(option)) {
        best = option;
      }
    }
    const Term free_of_focus = disjunction(outside);
    return point_.holds(free_of_focus) ? free_of_focus : best;
  }

  Evaluator& point_;
  const Focus& focus_;
  Disequalities disequalities_;
  int convex_budget_ = 200;  // a sum of k maxima has 2^k faces
  std::unordered_set<Term> seen_;
  Terms cube_;
};

// How far a literal `sum <op> constant` or its negation lets the sum go, and whether it gets there.
std::pair<Rational, bool> reach_of(Term literal) {
  const Constraint constraint = constraint_of(literal);
  return {-constraint.form.constant, constraint.op == Op::less_equal};
}

}  // namespace

Term Constraint::term() const {
  const Term zero = number(0);
  if (op == Op::equal) return equal(form.term(), zero);
  return op == Op::less ? less(form.term(), zero) : less_equal(form.term(), zero);
}

Term atom_of(Term literal) { return literal.op() == Op::not_ ? literal.args()[0] : literal; }

bool is_constraint(Term literal) {
  const Term atom = atom_of(literal);
  return is_comparison(atom) && (atom == literal || atom.op() != Op::equal);
}

Constraint constraint_of(Term literal) {
  const Term atom = atom_of(literal);
  Constraint result{difference(atom.args()[0], atom.args()[1]), atom.op()};
  if (atom == literal) return result;
  result.form.scale(-1);
  if (atom.args()[0].sort() == Sort::integer) {
    result.form.constant += 1;
  } else {
    result.op = atom.op() == Op::less ? Op::less_equal : Op::less;
  }
  return result;
}

bool is_piecewise(Term term) {
  return term.op() == Op::min || term.op() == Op::max || term.op() == Op::abs ||
         (term.op() == Op::ite && term.sort() != Sort::boolean);
}

Branches branches_of(Term piecewise) {
  const Terms& a = piecewise.args();
  if (piecewise.op() == Op::ite) return {a[0], a[1], a[2]};
  if (piecewise.op() == Op::abs) return {less(a[0], number(0)), -a[0], a[0]};
  const Term ordered = less_equal(a[0], a[1]);
  return piecewise.op() == Op::min ? Branches{ordered, a[0], a[1]} : Branches{ordered, a[1], a[0]};
}

Term split_cases(Term literal, const Focus& focus) {
  std::unordered_set<Term> seen;
  const Term part = first_piecewise(atom_of(literal).args()[0], focus, seen);
  if (!part) return {};
  const Branches arms = branches_of(part);
  return ite(arms.condition, substitute(literal, {{part, arms.then}}),
             substitute(literal, {{part, arms.otherwise}}));
}

Term unfold(Term literal, const Focus& focus, bool prefers_convex) {
  const Term atom = atom_of(literal);
  const Term left = atom.args()[0];
  if (atom.op() == Op::equal) {
    const Term right = atom.args()[1];
    const Term both = conjunction({less_equal(left, right), less_equal(right, left)});
    return atom == literal ? both : negation(both);
  }
  Terms focused;
  for (const Term part : left.op() == Op::sum ? left.args() : Terms{left}) {
    if (focus(part)) focused.push_back(part);
  }
  if (focused.size() == 1 && (focused[0].op() == Op::div || focused[0].op() == Op::floor)) {
    return unfold_rounding(constraint_of(literal), focused[0]);
  }
  for (const Term part : focused) {
    if (prefers_convex && is_piecewise(part) && part.op() != Op::ite) {
      return unfold_extremum(constraint_of(literal), part);
    }
  }
  return split_cases(literal, focus);
}

Terms implicant(Term formula, Evaluator& point, const Focus& focus, Disequalities disequalities) {
  ImplicantFinder finder(point, focus, disequalities);
  finder.justify(formula);
  return finder.cube();
}

Terms merge_bounds(const Terms& conjuncts) {
  struct Ends {
    Term lower, upper;
  };
  std::map<Term, Ends> bounds;
  Terms result;
  for (const Term literal : conjuncts) {
    const Term atom = atom_of(literal);
    if (!is_comparison(atom) || atom.op() == Op::equal) {
      result.push_back(literal);
      continue;
    }
    Ends& ends = bounds[atom.args()[0]];
    Term& end = atom == literal ? ends.upper : ends.lower;
    if (!end || reach_of(literal) < reach_of(end)) end = literal;
  }
  for (const auto& [total, ends] : bounds) {
    if (ends.lower && ends.upper) {
      const auto [down, reaches_down] = reach_of(ends.lower);
      const auto [up, reaches_up] = reach_of(ends.upper);
      if (-down >= up) {
        const bool meet = -down == up && reaches_down && reaches_up;
        result.push_back(meet ? equal(total, number(up)) : truth(false));
        continue;
      }
    }
    if (ends.lower) result.push_back(ends.lower);
    if (ends.upper) result.push_back(ends.upper);
  }
  return result;
}

Term in_range(Term variable, Term value) {
  if (variable.sort() == Sort::boolean) return truth(true);
  const Range& range = variable.range();
  return conjunction({range.lo ? less_equal(number(*range.lo), value) : truth(true),
                      range.hi ? less_equal(value, number(*range.hi)) : truth(true)});
}

}  // namespace stator::theory
