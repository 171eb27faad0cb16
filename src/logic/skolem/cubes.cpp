// The solver finds an input that no case serves, and a solution there. The cube of the relation
// around that solution is convex and is solved quickly. Its functions then serve every input at
// which they meet the relation (Fedyukovich, Gurfinkel, Gupta: lazy but effective functional
// synthesis).
#include "logic/skolem/cubes.h"

#include <algorithm>

#include "logic/projection/bounds.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/check.h"
#include "logic/skolem/sequence.h"
#include "logic/theory/cube.h"
#include "logic/theory/range.h"
#include "logic/theory/solver.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

// Its domain is where its functions meet the whole relation.
Skolem case_around(const SkolemProblem& problem, Evaluator point) {
  Dependence reads(problem.outputs);
  Terms cube = implicant(problem.relation, point, std::ref(reads));
  std::erase_if(cube, std::not_fn(std::ref(reads)));
  const Terms functions = solve_in_sequence({conjunction(cube), problem.outputs}).functions;
  const Term serves =
      negation(failure_of({problem.relation, problem.outputs}, {functions, truth(true)}));
  ensure(point.holds(serves), "a case misses its own input");
  return {functions, serves};
}

}  // namespace

bool is_tangled(const SkolemProblem& problem) {
  if (!projection::nonlinear_parts(problem.relation, problem.outputs).empty()) return false;
  Terms numbers = problem.outputs;
  std::erase_if(numbers, [](Term output) { return output.sort() == Sort::boolean; });
  const auto parts = projection::guarded_conjuncts(problem.relation, numbers);
  return std::any_of(parts.begin(), parts.end(), [&](const projection::Guarded& part) {
    const bool is_choice = !is_constraint(part.formula) && part.formula.op() != Op::iff;
    return is_choice && projection::occurring(numbers, part.formula).size() > 1;
  });
}

Skolem solve_by_cubes(const SkolemProblem& problem) {
  Solver unserved;
  unserved.add(conjunction({problem.care, problem.relation}));
  std::vector<Skolem> cases;
  while (unserved.check()) {
    cases.push_back(
        case_around(problem, evaluator_at(unserved.model(variables_of(problem.relation)))));
    unserved.add(negation(cases.back().domain));
  }
  Skolem result{.domain = truth(false)};
  for (const Term output : problem.outputs) {
    result.functions.push_back(constant_of(output.sort(), nearest_to_zero(output.range())));
  }
  for (auto next = cases.rbegin(); next != cases.rend(); ++next) {
    const Term is_taken = next == cases.rbegin() ? truth(true) : next->domain;
    for (std::size_t i = 0; i < result.functions.size(); ++i) {
      result.functions[i] = ite(is_taken, next->functions[i], result.functions[i]);
    }
    result.domain = disjunction({result.domain, next->domain});
  }
  if (!satisfiable(conjunction({problem.care, negation(result.domain)})))
    result.domain = truth(true);
  return result;
}

std::optional<Assignment> find_gap(const SkolemProblem& problem, int rounds) {
  Terms inputs = variables_in({problem.care, problem.relation});
  std::erase_if(inputs, Dependence(problem.outputs));
  Solver unserved;
  unserved.add(problem.care);
  for (int round = 0; round < rounds && unserved.check(); ++round) {
    Assignment point = unserved.model(inputs);
    Substitution values;
    for (const auto& [input, value] : point) values[input] = constant_of(input.sort(), value);
    const std::optional<Assignment> solution = find_model(substitute(problem.relation, values));
    if (!solution) return point;
    point.insert(solution->begin(), solution->end());
    unserved.add(negation(case_around(problem, evaluator_at(point)).domain));
  }
  return std::nullopt;
}

}  // namespace stator::skolem
