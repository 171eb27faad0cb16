#include "logic/projection/bounds.h"

#include <algorithm>

#include "logic/theory/cube.h"

namespace stator::projection {
namespace {

class BoundCollector {
 public:
  explicit BoundCollector(Term variable) : reads_({variable}), bounds_{variable} {
    const Range& range = variable.range();
    if (range.lo) bounds_.lower.push_back({truth(true), number(*range.lo)});
    if (range.hi) bounds_.upper.push_back({truth(true), number(*range.hi)});
  }

  bool add(Term guard, Term formula) {
    if (guard.is_false()) return true;
    const Terms parts = conjuncts_of(formula);
    return std::all_of(parts.begin(), parts.end(),
                       [&](Term part) { return add_part(guard, part); });
  }

  const Bounds& bounds() const { return bounds_; }

 private:
  bool add_part(Term guard, Term formula) {
    if (!reads_(formula)) {
      bounds_.conditions.push_back(implies(guard, formula));
      return true;
    }
    if (--budget_ < 0) return false;
    const Term atom = atom_of(formula);
    if (is_comparison(atom)) {
      const Term simpler = unfold(formula, std::ref(reads_));
      return simpler ? add(guard, simpler) : add_constraint(guard, constraint_of(formula));
    }
    const auto signed_arg = [&](Term arg) { return atom == formula ? arg : negation(arg); };
    const Terms& args = atom.args();
    if (atom.op() == Op::ite) {
      return add_cases(guard, args[0], signed_arg(args[1]), signed_arg(args[2]));
    }
    if (atom.op() == Op::iff) {
      const int inner = reads_(args[0]) ? 0 : 1;
      const Term same = signed_arg(args[inner]);
      return add_cases(guard, args[1 - inner], same, negation(same));
    }
    Terms unmet{guard};
    Terms reading;
    for (const Term arg : args) {
      if (reads_(arg)) {
        reading.push_back(signed_arg(arg));
      } else {
        unmet.push_back(negation(signed_arg(arg)));
      }
    }
    return reading.size() == 1 && add(conjunction(unmet), reading[0]);
  }

  bool add_cases(Term guard, Term condition, Term then, Term otherwise) {
    return !reads_(condition) && add(conjunction({guard, condition}), then) &&
           add(conjunction({guard, negation(condition)}), otherwise);
  }

  bool add_constraint(Term guard, Constraint constraint) {
    const Rational weight = constraint.form.take(bounds_.variable);
    const Term rest = constraint.form.term();
    if (weight == 0 || reads_(rest)) return false;
    Bound bound{guard, scaled(-1 / weight, rest), constraint.op == Op::less};
    if (bound.value.is_constant() && bounds_.variable.sort() == Sort::integer) {
      bound = {guard, weight < 0 ? bounds_.nearest_above(bound) : bounds_.nearest_below(bound)};
    }
    insert(weight < 0 ? bounds_.lower : bounds_.upper, bound, weight < 0 ? 1 : -1);
    return true;
  }

  // Of two bounds under one guard that differ by a constant, only the tighter stays.
  static void insert(std::vector<Bound>& side, const Bound& bound, int inwards) {
    for (Bound& known : side) {
      if (known.value == bound.value && known.is_strict == bound.is_strict) {
        known.guard = disjunction({known.guard, bound.guard});
        return;
      }
      if (known.guard != bound.guard) continue;
      const Linear gap = difference(bound.value, known.value);
      if (!gap.parts.empty()) continue;
      if (inwards * gap.constant > 0 || (gap.constant == 0 && bound.is_strict)) known = bound;
      return;
    }
    side.push_back(bound);
  }

  Dependence reads_;
  Bounds bounds_;
  int budget_ = 2000;  // unfolding can be exponential
};

Term leaves_room(const Bounds& bounds, const Bound& lower, const Bound& upper) {
  if (bounds.variable.sort() == Sort::integer) {
    if (lower.value.sort() == Sort::integer) {
      return (upper.is_strict ? less : less_equal)(bounds.nearest_above(lower), upper.value);
    }
    return (lower.is_strict ? less : less_equal)(lower.value, bounds.nearest_below(upper));
  }
  return (lower.is_strict || upper.is_strict ? less : less_equal)(lower.value, upper.value);
}

// Guarded constants become one bound that selects among them. Pairing each with a bound on a sum
// would double the conjuncts for every variable of that sum.
std::vector<Bound> with_constants_joined(std::vector<Bound> side,
                                         const std::vector<Bound>& opposite, int inwards) {
  const auto is_long = [](const Bound& bound) { return Linear(bound.value).parts.size() > 2; };
  if (std::none_of(opposite.begin(), opposite.end(), is_long)) return side;
  const auto first = std::stable_partition(side.begin(), side.end(), [](const Bound& bound) {
    return !bound.value.is_constant() || bound.is_strict;
  });
  std::stable_sort(first, side.end(), [&](const Bound& a, const Bound& b) {
    return inwards * a.value.value() < inwards * b.value.value();
  });
  if (first == side.end() || !first->guard.is_true()) return side;
  for (auto next = first + 1; next != side.end(); ++next) {
    first->value = ite(next->guard, next->value, first->value);
  }
  side.erase(first + 1, side.end());
  return side;
}

void add_guarded(Term guard, Term formula, Dependence& reads, std::vector<Guarded>& result) {
  constexpr std::size_t most_parts = 500;  // a shared subformula is taken apart for each use
  for (const Term part : conjuncts_of(formula)) {
    Terms unmet{guard};
    Terms reading;
    for (const Term failure : conjuncts_of(negation(part))) {
      (reads(failure) ? reading : unmet).push_back(failure);
    }
    const Terms& args = part.args();
    const bool may_open = reads(part) && result.size() < most_parts;
    if (may_open && part.op() == Op::ite && !reads(args[0])) {
      add_guarded(conjunction({guard, args[0]}), args[1], reads, result);
      add_guarded(conjunction({guard, negation(args[0])}), args[2], reads, result);
    } else if (may_open && unmet.size() > 1) {
      add_guarded(conjunction(unmet), negation(conjunction(reading)), reads, result);
    } else if (!guard.is_false()) {
      result.push_back({guard, part});
    }
  }
}

}  // namespace

std::vector<Guarded> guarded_conjuncts(Term formula, const Terms& variables) {
  Dependence reads(variables);
  std::vector<Guarded> result;
  add_guarded(truth(true), formula, reads, result);
  return result;
}

Term Bounds::nearest_above(const Bound& bound) const {
  if (variable.sort() == Sort::real) return bound.is_strict ? Term() : bound.value;
  if (bound.is_strict) return floor(bound.value) + number(1);
  const Linear form(bound.value);
  if (!form.has_integer_parts()) return -floor(-bound.value);
  return floor(bound.value + number(1 - ratio(1, form.denominator())));
}

Term Bounds::nearest_below(const Bound& bound) const {
  if (variable.sort() == Sort::real) return bound.is_strict ? Term() : bound.value;
  return bound.is_strict ? number(-1) - floor(-bound.value) : floor(bound.value);
}

Term Bounds::forced_value() const {
  for (const Bound& below : lower) {
    for (const Bound& above : upper) {
      if (below.value == above.value && below.guard.is_true() && above.guard.is_true()) {
        return variable.sort() == Sort::real ? below.value : floor(below.value);
      }
    }
  }
  return {};
}

Terms Bounds::shadow() const {
  Terms result = conditions;
  const auto pair_up = [&](const std::vector<Bound>& lowers, const std::vector<Bound>& uppers) {
    for (const Bound& below : lowers) {
      for (const Bound& above : uppers) {
        const Term both = conjunction({below.guard, above.guard});
        if (!both.is_false()) result.push_back(implies(both, leaves_room(*this, below, above)));
      }
    }
  };
  if (const Term forced = forced_value()) {
    pair_up(lower, {{truth(true), forced}});
    pair_up({{truth(true), forced}}, upper);
  } else {
    pair_up(with_constants_joined(lower, upper, 1), with_constants_joined(upper, lower, -1));
  }
  return merge_bounds(conjuncts_of(conjunction(result)));
}

std::optional<Bounds> bounds_on(Term variable, Term formula) {
  if (variable.sort() == Sort::boolean) return std::nullopt;
  BoundCollector collector(variable);
  if (!collector.add(truth(true), formula)) return std::nullopt;
  return collector.bounds();
}

}  // namespace stator::projection
