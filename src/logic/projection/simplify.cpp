// Simplification tries a disjunction of cubes, a conjunction of clauses, and the term's own shape
// pruned by what each part may assume (Dillig, Dillig, Aiken: small formulas for large programs).
// The one of least area wins.
#include <algorithm>
#include <unordered_map>

#include "logic/projection/area.h"
#include "logic/projection/cover.h"
#include "logic/projection/opaque.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::projection {
namespace {

// Null if the solver gives up on the way.
Term attempt(const std::function<Term()>& method) {
  try {
    return method();
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    return {};
  }
}

class Pruner {
 public:
  Pruner(Term root, Term care) : care_(care) {
    solver_.add(care);
    for (const Term part : subterms_of(root)) {
      for (const Term arg : part.args()) ++uses_[arg];
    }
  }

  // `context` holds wherever this use of the term matters.
  Term prune(Term term, const Terms& context) {
    if (term.is_constant() || budget_ <= 0) return term;
    if (term.sort() == Sort::boolean) {
      if (never(term, context)) return truth(false);
      if (term.op() != Op::not_ && never(negation(term), context)) return truth(true);
    }
    if (uses_[term] <= 1) return prune_parts(term, context);
    // A shared term is pruned once, for all its uses, so that it stays shared.
    if (!shared_.contains(term)) {
      const Term pruned = prune_parts(term, {});
      shared_[term] = pruned;
    }
    return shared_[term];
  }

 private:
  static Terms with(Terms context, Term more) {
    context.push_back(more);
    return context;
  }

  bool never(Term formula, const Terms& context) {
    return --budget_ > 0 && !solver_.check(with(context, formula));
  }

  Term prune_junction(Term term, const Terms& context) {
    Terms args = term.args();
    for (std::size_t i = args.size(); i-- > 0;) {
      Terms inner = context;
      for (std::size_t j = 0; j < args.size(); ++j) {
        if (j != i) inner.push_back(term.op() == Op::and_ ? args[j] : negation(args[j]));
      }
      args[i] = prune(args[i], inner);
    }
    return with_args(term, args);
  }

  Term prune_cases(Term term, const Terms& context) {
    const Branches arms = branches_of(term);
    const Term differ = negation(equal(arms.then, arms.otherwise));
    const Terms chosen = with(context, arms.condition);
    const Terms passed = with(context, negation(arms.condition));
    if (never(differ, chosen)) return prune(arms.otherwise, context);
    if (never(differ, passed)) return prune(arms.then, context);
    if (term.op() != Op::ite) return prune_args(term, context);
    // The condition is settled first, since the arms rely on it as it is.
    Term condition = prune(arms.condition, with(context, differ));
    if (!is_comparison(atom_of(condition)) && uses_[arms.condition] <= 1) {
      condition = simplify(condition, conjunction(with(context, care_)));
    }
    const Term then = prune(arms.then, with(context, condition));
    return ite(condition, then, prune(arms.otherwise, with(context, negation(condition))));
  }

  Term prune_args(Term term, const Terms& context) {
    Terms args;
    for (const Term arg : term.args()) args.push_back(prune(arg, context));
    return with_args(term, args);
  }

  Term prune_parts(Term term, const Terms& context) {
    if (term.op() == Op::and_ || term.op() == Op::or_) return prune_junction(term, context);
    return is_piecewise(term) ? prune_cases(term, context) : prune_args(term, context);
  }

  Term care_;
  Solver solver_{Solver::Effort::light};
  std::unordered_map<Term, int> uses_;
  std::unordered_map<Term, Term> shared_;
  int budget_ = 600;  // queries
};

// The complement of a disjunction of cubes, with the negations on the literals.
Term as_clauses(Term cubes) {
  if (!cubes) return cubes;
  Terms clauses;
  for (const Term cube : cubes.op() == Op::or_ ? cubes.args() : Terms{cubes}) {
    Terms literals = conjuncts_of(cube);
    std::transform(literals.begin(), literals.end(), literals.begin(), negation);
    clauses.push_back(disjunction(literals));
  }
  return conjunction(clauses);
}

// A union of one-literal cubes, or a single cube, has no smaller two-level form.
bool is_flat(Term formula) {
  const auto is_literal = [](Term part) {
    return part.args().empty() || is_comparison(atom_of(part)) || atom_of(part).args().empty();
  };
  return is_literal(formula) ||
         std::all_of(formula.args().begin(), formula.args().end(), is_literal);
}

Term simplify_linear(Term term, Term care) {
  const auto pruned = [&] { return Pruner(term, care).prune(term, {}); };
  if (term.sort() != Sort::boolean) return smallest({attempt(pruned), term});
  const Term cubes = attempt([&] { return cover(term, care, area_of(term)); });
  Term best = smallest({cubes, term});
  if (best == cubes && is_flat(best)) return best;
  const Term clauses =
      as_clauses(attempt([&] { return cover(negation(term), care, area_of(best)); }));
  best = smallest({best, clauses});
  const bool has_shrunk_much = 2 * area_of(best) < area_of(term);
  return has_shrunk_much ? best : smallest({best, attempt(pruned)});
}

}  // namespace
}  // namespace stator::projection

namespace stator::theory {

Term simplify(Term term, Term care) {
  if (term.is_constant()) return term;
  static auto* const known = new std::map<std::pair<Term, Term>, Term>;
  if (const auto found = known->find({term, care}); found != known->end()) return found->second;
  projection::OpaqueProducts products({});
  const Term hidden = products.hide(eliminate_quantifiers(term));
  const Term result = products.reveal(projection::simplify_linear(hidden, products.hide(care)));
  known->emplace(std::pair(result, care), result);
  return (*known)[{term, care}] = result;
}

}  // namespace stator::theory
