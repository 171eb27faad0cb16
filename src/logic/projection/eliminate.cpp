// Quantifier elimination, from cheap to general: substitute equations; pair the bounds of a
// variable that ranges over an interval; and otherwise ask the solver for a point that is not yet
// covered, project its cube, and repeat (Monniaux: quantifier elimination by lazy model
// enumeration). isl projects the cubes in which integers have weights or are divided.
#include "logic/projection/eliminate.h"

#include <algorithm>
#include <unordered_set>

#include "logic/projection/area.h"
#include "logic/projection/bounds.h"
#include "logic/projection/equations.h"
#include "logic/projection/interval.h"
#include "logic/projection/linearize.h"
#include "logic/projection/opaque.h"
#include "logic/projection/polynomial.h"
#include "logic/theory/cube.h"
#include "logic/theory/polyhedra.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::projection {
namespace {

constexpr int values_of_unbounded_factor = 12;
constexpr std::size_t few_conjuncts = 12;

Terms without(Terms variables, Term dropped) {
  std::erase(variables, dropped);
  return variables;
}

// Whether a step has put one of `variables` under a division or a product that was not there.
bool buries(Term before, Term after, const Terms& variables) {
  if (variables.empty()) return false;
  const Terms old_parts = subterms_of(before);
  const std::unordered_set<Term> old(old_parts.begin(), old_parts.end());
  const Terms parts = subterms_of(after);
  Dependence reads(variables);
  return std::any_of(parts.begin(), parts.end(), [&](Term part) {
    const bool hides = part.op() == Op::div || part.op() == Op::floor || is_nonlinear(part);
    return hides && !old.contains(part) && reads(part);
  });
}

// Eliminates the variable whose bounds pair up into the fewest conjuncts; null if there is none.
Term pair_bounds(Term formula, const Terms& variables) {
  const std::size_t before = conjuncts_of(formula).size();
  Terms best;
  bool is_found = false;
  for (auto v = variables.rbegin(); v != variables.rend(); ++v) {
    const std::optional<Bounds> bounds = bounds_on(*v, formula);
    if (!bounds) continue;
    const Terms shadow = bounds->shadow();
    if (is_found && shadow.size() >= best.size()) continue;
    if (buries(formula, conjunction(shadow), without(variables, *v))) continue;
    best = shadow;
    is_found = true;
    if (best.size() <= before + 1) break;
  }
  return is_found ? conjunction(best) : Term();
}

bool has_grown(Term before, Term after) {
  return conjuncts_of(after).size() > std::max(few_conjuncts, conjuncts_of(before).size() + 1);
}

Term drop_implied(Term cube) {
  Terms literals = conjuncts_of(cube);
  Solver solver;
  for (Term& literal : literals) {
    const Term kept = literal;
    literal = negation(kept);
    literal = solver.check(literals) ? kept : truth(true);
  }
  return conjunction(literals);
}

Term eliminate_from_cube(Term cube, Terms variables) {
  Terms reals = variables;
  std::erase_if(reals, [](Term v) { return v.sort() != Sort::real; });
  cube = name_floors(cube, reals, variables);
  while (!(variables = occurring(variables, cube)).empty()) {
    const Terms literals = merge_bounds(conjuncts_of(cube));
    if (const auto definition = find_definition(literals, variables, false)) {
      cube = definition->applied_to(conjunction(literals));
      continue;
    }
    reals = occurring(reals, cube);
    const Term paired = pair_bounds(cube, reals.empty() ? variables : reals);
    if (!paired) {
      ensure(reals.empty(), "a real variable of a cube has no bounds");
      Dependence reads(variables);
      Terms inside;
      Terms outside;
      for (const Term literal : literals) (reads(literal) ? inside : outside).push_back(literal);
      return conjunction({conjunction(outside), project_polyhedron(inside, variables)});
    }
    cube = has_grown(cube, paired) ? drop_implied(paired) : paired;
  }
  return cube;
}

Term by_cubes(Term formula, const Terms& variables, Term care) {
  OpaqueProducts products(variables);
  formula = products.hide(formula);
  Dependence reads(variables);
  Solver solver;
  solver.add(formula);
  if (nonlinear_parts(care, variables_of(care)).empty()) solver.add(care);
  Terms pieces;
  while (solver.check()) {
    Evaluator point([&](Term variable) { return solver.value(variable); });
    const Term cube = conjunction(implicant(formula, point, std::ref(reads)));
    pieces.push_back(eliminate_from_cube(cube, variables));
    ensure(point.holds(pieces.back()), "a projection misses its own point");
    solver.add(negation(pieces.back()));
  }
  return products.reveal(disjunction(pieces));
}

// Tries the values of a factor that models suggest, which ends if it has finitely many.
Term by_values(Term formula, const Terms& variables, Term care) {
  const Term factor = narrowest_factor({formula}, variables);
  const bool is_finite = factor.sort() != Sort::real && is_bounded(factor.range());
  Solver solver;
  solver.add(care);
  solver.add(formula);
  Terms pieces;
  while (solver.check()) {
    if (!is_finite && pieces.size() == values_of_unbounded_factor) {
      throw Error(Status::unknown, "cannot solve the products in " + to_text(formula, 200), {},
                  "give the outputs in them bounded integer or fixed-point types");
    }
    const Term value = constant_of(factor.sort(), plainest_value(solver, factor));
    pieces.push_back(eliminate(substitute(formula, {{factor, value}}), variables, care));
    solver.add(negation(pieces.back()));
    solver.add(negation(equal(factor, value)));
  }
  return disjunction(pieces);
}

// If all the products of a variable favour one end of its interval, only that end needs trying.
Term at_favoured_end(Term formula, Term variable, const Terms& others) {
  Terms linear;
  Terms multiplying;
  for (const auto& [guard, part] : guarded_conjuncts(formula, {variable})) {
    (nonlinear_parts(part, {variable}).empty() ? linear : multiplying)
        .push_back(implies(guard, part));
  }
  const Trend trend = trend_in(variable, conjunction(multiplying));
  if (trend != Trend::rising && trend != Trend::falling) return {};
  const std::optional<Bounds> bounds = bounds_on(variable, conjunction(linear));
  if (!bounds) return {};
  const Term end = trend == Trend::rising ? greatest_value(*bounds) : least_value(*bounds);
  if (!end || Dependence(others)(end)) return {};
  return conjunction(
      {conjunction(bounds->shadow()), substitute(conjunction(multiplying), {{variable, end}})});
}

Term eliminate_products(Term formula, const Terms& variables, Term care) {
  for (const Term v : variables) {
    if (const Term rest = at_favoured_end(formula, v, without(variables, v))) {
      return eliminate(rest, variables, care);
    }
  }
  for (const Term v : variables) {
    const Terms products = nonlinear_parts(formula, {v});
    const Terms others = without(variables, v);
    if (products.empty() || std::any_of(products.begin(), products.end(), Dependence(others)))
      continue;
    const Term linear = linearize(formula, v);
    if (linear && !buries(formula, linear, others)) return eliminate(linear, variables, care);
  }
  return by_values(formula, variables, care);
}

// The conjuncts that are tied to the first variable through shared variables, and the others.
std::pair<Term, Term> split_component(const Terms& conjuncts, const Terms& variables) {
  Terms tied;
  Terms apart = conjuncts;
  Terms reached{variables[0]};
  for (std::size_t known = 0; known < reached.size();) {
    known = reached.size();
    Dependence reads(reached);
    const auto end =
        std::stable_partition(apart.begin(), apart.end(), std::not_fn(std::ref(reads)));
    tied.insert(tied.end(), end, apart.end());
    apart.erase(end, apart.end());
    if (!apart.empty()) reached = occurring(variables, conjunction(tied));
  }
  return {conjunction(tied), conjunction(apart)};
}

// Of a formula that is one component, in which every conjunct reads a variable.
Term eliminate_connected(Term formula, const Terms& variables, Term care) {
  const auto go_on = [&](Term next, bool is_large) {
    const bool is_last = occurring(variables, next).empty();
    return eliminate(is_large && !is_last ? simplify(next, care) : next, variables, care);
  };
  if (const Terms options = conjuncts_of(negation(formula)); options.size() > 1) {
    Terms pieces;
    for (const Term option : options)
      pieces.push_back(eliminate(negation(option), variables, care));
    return disjunction(pieces);
  }
  if (const Term paired = pair_bounds(formula, variables)) {
    return go_on(paired, has_grown(formula, paired));
  }
  if (!nonlinear_parts(formula, variables).empty()) {
    return eliminate_products(formula, variables, care);
  }
  const auto is_number = [](Term v) { return v.sort() != Sort::boolean; };
  if (std::any_of(variables.begin(), variables.end(), is_number)) {
    return by_cubes(formula, variables, care);
  }
  const Term either = disjunction({substitute(formula, {{variables.back(), truth(false)}}),
                                   substitute(formula, {{variables.back(), truth(true)}})});
  return go_on(either, area_of(either) > area_of(formula));
}

}  // namespace

Term eliminate(Term formula, const Terms& variables, Term care) {
  Terms left;
  Terms conjuncts;
  while (!(left = occurring(variables, formula)).empty()) {
    conjuncts = merge_bounds(conjuncts_of(formula));
    const std::optional<Definition> definition = find_definition(conjuncts, left, false);
    if (!definition) break;
    formula = definition->applied_to(conjunction(conjuncts));
  }
  if (left.empty()) return formula;
  const auto [tied, apart] = split_component(conjuncts, left);
  Dependence reads(left);
  Terms known = conjuncts_of(apart);
  std::erase_if(known, std::ref(reads));
  known.push_back(care);
  const Terms own = occurring(left, tied);
  const Term shadow = own.empty() ? tied : eliminate_connected(tied, own, conjunction(known));
  return conjunction({shadow, eliminate(apart, left, care)});
}

Term name_floors(Term formula, const Terms& reals, Terms& named) {
  if (reals.empty()) return formula;
  Dependence reads(reals);
  Terms parts;
  const Term renamed = rewrite(formula, [&](Term part) {
    if (part.op() != Op::floor || !reads(part)) return part;
    named.push_back(fresh_variable(Sort::integer, part.range()));
    parts.push_back(substitute(definition_of(part), {{part, named.back()}}));
    return named.back();
  });
  parts.push_back(renamed);
  return conjunction(parts);
}

Term narrowest_factor(const Terms& terms, const Terms& variables) {
  const auto breadth = [](Term v) {
    return std::tuple(v.sort() == Sort::real, !is_bounded(v.range()), width_of(v));
  };
  Terms products;
  for (const Term term : terms) {
    for (const Term product : nonlinear_parts(term, variables)) products.push_back(product);
  }
  Term best;
  for (const Term v : variables_in(products)) {
    if (std::find(variables.begin(), variables.end(), v) == variables.end()) continue;
    if (!best || breadth(v) < breadth(best)) best = v;
  }
  return best;
}

Rational plainest_value(Solver& solver, Term variable) {
  Rational found = solver.value(variable);
  if (variable.sort() == Sort::boolean) return found;
  const Range& range = variable.range();
  for (const Rational& value :
       {Rational(0), Rational(1), range.lo.value_or(-1), range.hi.value_or(2)}) {
    if (value == found || solver.check({equal(variable, number(value))})) return value;
  }
  return found;
}

}  // namespace stator::projection

namespace stator::theory {

Term project(Term formula, const Terms& variables, Term care) {
  return simplify(projection::eliminate(eliminate_quantifiers(formula), variables, care), care);
}

Term eliminate_quantifiers(Term formula) {
  return rewrite(formula, [](Term part) {
    if (part.op() != Op::exists) return part;
    return project(part.args().back(), {part.args().begin(), part.args().end() - 1});
  });
}

}  // namespace stator::theory
