// Single questions, each to a solver of its own.
#include <unordered_map>

#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::theory {

bool satisfiable(Term formula) {
  if (formula.is_constant()) return formula.is_true();
  static auto* const known = new std::unordered_map<Term, bool>;
  if (const auto found = known->find(formula); found != known->end()) return found->second;
  Solver solver;
  solver.add(formula);
  const bool answer = solver.check();
  return (*known)[formula] = answer;
}

bool valid(Term formula) { return !satisfiable(negation(formula)); }

std::optional<Assignment> find_model(Term formula) {
  if (formula.is_false()) return std::nullopt;
  Solver solver;
  solver.add(formula);
  if (!solver.check()) return std::nullopt;
  return solver.model(variables_of(formula));
}

std::optional<bool> quickly_satisfiable(Term formula) {
  Solver solver(Solver::Effort::light);
  solver.add(formula);
  try {
    return solver.check();
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    return std::nullopt;
  }
}

}  // namespace stator::theory
