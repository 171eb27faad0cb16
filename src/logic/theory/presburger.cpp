// Linear arithmetic with integers, where branch and bound wanders, as it does with divisions over
// wide ranges. Z3 finds cubes that have rational solutions, and isl decides them over the integers.
#include <algorithm>

#include "logic/theory/cube.h"
#include "logic/theory/mixed.h"
#include "logic/theory/z3.h"

namespace stator::theory {
namespace {

// An equisatisfiable formula whose comparisons are inequalities over variables alone.
Term purified(Term formula) {
  Terms parts;
  std::unordered_map<Term, Term> names;
  const auto inequalities = [](Term a, Term b) {
    return conjunction({less_equal(a, b), less_equal(b, a)});
  };
  std::function<Term(Term)> purify = [&](Term term) {
    if (term.op() == Op::equal) return inequalities(term.args()[0], term.args()[1]);
    if (term.op() == Op::mod) return rewrite(expand_remainder(term), purify);
    const bool is_rounded = term.op() == Op::div || term.op() == Op::floor;
    if (!is_rounded && !is_piecewise(term)) return term;
    if (const auto found = names.find(term); found != names.end()) return found->second;
    const Term name = names[term] = fresh_variable(term.sort(), term.range());
    if (is_rounded) {
      parts.push_back(substitute(definition_of(term), {{term, name}}));
    } else {
      const Branches arms = branches_of(term);
      parts.push_back(
          ite(arms.condition, inequalities(name, arms.then), inequalities(name, arms.otherwise)));
    }
    return name;
  };
  const Term root = rewrite(formula, purify);
  parts.push_back(root);
  return conjunction(parts);
}

// The formula over the reals, with a Boolean variable for each inequality.
struct Relaxation {
  Term skeleton;
  Substitution literals;  // what those variables stand for
  Term meaning;
};

Relaxation relax(Term formula) {
  Substitution reals;
  for (const Term v : variables_of(formula)) {
    if (v.sort() == Sort::integer) reals[v] = fresh_variable(Sort::real, v.range());
  }
  Relaxation result;
  Substitution flags;
  Terms links;
  for (const Term atom : subterms_of(formula)) {
    if (!is_comparison(atom)) continue;
    const Term flag = flags[atom] = fresh_variable(Sort::boolean);
    result.literals[flag] = atom;
    const Term left = substitute(atom.args()[0], reals);
    const Term bound = atom.args()[1];
    const Term relaxed = with_args(atom, {left, bound});
    const bool is_whole = atom.args()[0].sort() == Sort::integer;
    links.push_back(
        ite(flag, relaxed, is_whole ? less_equal(bound + number(1), left) : negation(relaxed)));
  }
  result.skeleton = substitute(formula, flags);
  result.meaning = conjunction(links);
  return result;
}

std::optional<Assignment> solve_cube(const Terms& flags, const Relaxation& relaxation) {
  Terms cube;
  for (const Term flag : flags) cube.push_back(substitute(flag, relaxation.literals));
  return mixed_point(cube);
}

// Drops runs of literals, ever shorter, while the rest still has no integer solution.
Terms smallest_conflict(Terms flags, const Relaxation& relaxation) {
  for (std::size_t run = (flags.size() + 3) / 4; run > 0; run /= 2) {
    for (std::size_t at = 0; at < flags.size();) {
      Terms rest = flags;
      rest.erase(rest.begin() + at, rest.begin() + std::min(at + run, rest.size()));
      if (solve_cube(rest, relaxation)) {
        at += run;
      } else {
        flags = rest;
      }
    }
  }
  return flags;
}

}  // namespace

Decision decide_by_polyhedra(Term formula, int cubes, unsigned effort) {
  const Terms parts = subterms_of(formula);
  const auto is_whole = [](Term part) {
    return part.sort() == Sort::integer && !part.is_constant();
  };
  if (std::any_of(parts.begin(), parts.end(), is_nonlinear)) return {};
  if (std::none_of(parts.begin(), parts.end(), is_whole)) return {};
  const Relaxation relaxation = relax(purified(formula));
  Encoding encoding(Encoding::Products::opaque);
  const Z3Solver solver = linear_solver(effort);
  for (Z3_ast fact : encoding.assertions(conjunction({relaxation.skeleton, relaxation.meaning}))) {
    Z3_solver_assert(z3(), solver.get(), fact);
  }
  for (int round = 0; round < cubes; ++round) {
    const Z3_lbool answer = Z3_solver_check(z3(), solver.get());
    if (answer != Z3_L_TRUE) return answer == Z3_L_FALSE ? Decision{false} : Decision();
    const Z3Model model = own_model(Z3_solver_get_model(z3(), solver.get()));
    Evaluator point([&](Term flag) { return z3_value(model, encoding(flag)); });
    Terms flags = implicant(relaxation.skeleton, point, [](Term) { return true; });
    std::erase_if(flags, [&](Term flag) { return !relaxation.literals.contains(atom_of(flag)); });
    if (auto solution = solve_cube(flags, relaxation)) {
      for (const Term v : variables_of(formula)) {
        if (v.sort() == Sort::boolean) (*solution)[v] = point(v);
      }
      return evaluator_at(*solution).holds(formula) ? Decision{true, *solution} : Decision();
    }
    const Term lemma = negation(conjunction(smallest_conflict(flags, relaxation)));
    Z3_solver_assert(z3(), solver.get(), encoding(lemma));
  }
  return {};
}

}  // namespace stator::theory
