#include "logic/smtlib/decide.h"

#include "logic/skolem/cubes.h"
#include "logic/theory/projection.h"
#include "logic/theory/skolem.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::smtlib {
namespace {

using namespace theory;

// The alternatives of the matrix that read no existential variable are its premise, negated.
SkolemProblem problem_of(const Task& task) {
  Dependence reads(task.existentials);
  Terms premises;
  Terms options;
  for (const Term part : conjuncts_of(negation(eliminate_quantifiers(task.matrix)))) {
    if (reads(part)) {
      options.push_back(negation(part));
    } else {
      premises.push_back(part);
    }
  }
  return {disjunction(options), task.existentials, conjunction(premises)};
}

}  // namespace

Answer decide(const Task& task) {
  const SkolemProblem problem = problem_of(task);
  // One input refutes the formula, which can be far easier to find than the functions for the rest.
  constexpr int rounds = 12;
  std::optional<Assignment> gap;
  if (skolem::is_tangled(problem)) gap = skolem::find_gap(problem, rounds);
  Skolem solved;
  if (!gap) {
    solved = skolemize(problem);
    gap = find_model(conjunction({problem.care, negation(solved.domain)}));
  }
  if (!gap) return {true, solved.functions};

  Evaluator point = evaluator_at(*gap);
  Answer answer;
  Substitution values;
  for (const Term universal : task.universals) {
    answer.witnesses.push_back(constant_of(universal.sort(), point(universal)));
    values[universal] = answer.witnesses.back();
  }
  if (!satisfiable(substitute(problem.relation, values))) return answer;
  ensure(!solved.is_exact, "a counterexample has a solution");
  throw Error(Status::unknown, "cannot solve the products in " + to_text(problem.relation, 200));
}

}  // namespace stator::smtlib
