// One factor is fixed, to a simple term or to its value in a seed or a model, and what is left is
// solved. Further values are tried for the inputs that remain.
#include "logic/skolem/specialise.h"

#include <algorithm>

#include "logic/projection/eliminate.h"
#include "logic/projection/linearize.h"
#include "logic/projection/opaque.h"
#include "logic/skolem/sequence.h"
#include "logic/theory/cube.h"
#include "logic/theory/projection.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::skolem {
namespace {

using namespace theory;

constexpr int values_of_unbounded_factor = 6;

class Specialiser {
 public:
  explicit Specialiser(const SkolemProblem& problem)
      : problem_(problem),
        factor_(projection::narrowest_factor({problem.relation}, problem.outputs)) {}

  Skolem run() {
    const bool is_finite = factor_.sort() != Sort::real && is_bounded(factor_.range());
    if (!try_single_terms()) {
      for (const Assignment& seed : problem_.seeds) {
        Evaluator point = evaluator_at(seed);
        if (!point.holds(covered())) add_case(constant_of(factor_.sort(), point(factor_)));
      }
      is_exact_ = try_models(is_finite);
    }
    Skolem result{.domain = simplify(covered(), problem_.care), .is_exact = is_exact_};
    for (std::size_t i = 0; i < problem_.outputs.size(); ++i) result.functions.push_back(joined(i));
    return result;
  }

 private:
  Term covered() const {
    Terms domains;
    for (const Skolem& part : cases_) domains.push_back(part.domain);
    return disjunction(domains);
  }

  Term uncovered() const {
    return conjunction({problem_.care, problem_.relation, negation(covered())});
  }

  void add_case(Term value) {
    SkolemProblem fixed = problem_;
    fixed.relation = conjunction({problem_.relation, equal(factor_, value)});
    const auto disagrees = [&](const Assignment& seed) {
      return !evaluator_at(seed).holds(fixed.relation);
    };
    std::erase_if(fixed.seeds, disagrees);
    // With the factor gone from the relation, its equation is sure to be the one that defines it.
    fixed.relation = conjunction({substitute(problem_.relation, {{factor_, value}}),
                                  in_range(factor_, value), equal(factor_, value)});
    cases_.push_back(solve_in_sequence(fixed));
  }

  // Whether one term, put for the factor, serves every input that has a solution.
  bool try_single_terms() {
    if (factor_.sort() == Sort::boolean) return false;
    Terms values{number(0), number(1)};
    Dependence is_output(problem_.outputs);
    for (const Term input : variables_of(problem_.relation)) {
      const bool fits = input.sort() == Sort::integer || input.sort() == factor_.sort();
      if (is_output(input) || !fits || values.size() > 12) continue;
      values.insert(values.end(), {input, -input, abs(input) + number(1), number(-1) - abs(input)});
    }
    for (const Term value : values) {
      add_case(value);
      if (quickly_satisfiable(uncovered()) == false) return true;
      cases_.clear();
    }
    return false;
  }

  // Whether all inputs that have a solution are covered in the end.
  bool try_models(bool is_finite) {
    try {
      for (int round = 0; is_finite || round < values_of_unbounded_factor; ++round) {
        Solver solver;
        solver.add(uncovered());
        if (!solver.check()) return true;
        add_case(constant_of(factor_.sort(), projection::plainest_value(solver, factor_)));
        is_finite = is_finite && cases_.back().is_exact;
      }
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
    }
    return false;
  }

  Term joined(std::size_t index) const {
    const Term output = problem_.outputs[index];
    if (cases_.empty()) return constant_of(output.sort(), nearest_to_zero(output.range()));
    Term result = cases_.back().functions[index];
    for (auto part = cases_.rbegin() + 1; part != cases_.rend(); ++part) {
      result = ite(part->domain, part->functions[index], result);
    }
    return result;
  }

  const SkolemProblem& problem_;
  Term factor_;
  std::vector<Skolem> cases_;
  bool is_exact_ = true;
};

}  // namespace

bool needs_specialising(Term relation, const Terms& outputs) {
  const Terms products = projection::nonlinear_parts(relation, outputs);
  if (products.empty()) return false;
  // Solving a comparison for one factor would put its other outputs under a quotient or a root.
  Dependence is_output(outputs);
  for (const Term part : subterms_of(relation)) {
    if (!is_comparison(part) || projection::nonlinear_parts(part, outputs).empty()) continue;
    const Terms read = variables_of(part);
    if (std::count_if(read.begin(), read.end(), std::ref(is_output)) > 1) return true;
  }
  return std::any_of(outputs.begin(), outputs.end(),
                     [&](Term output) { return !projection::linearize(relation, output); });
}

Skolem solve_by_specialising(const SkolemProblem& problem) { return Specialiser(problem).run(); }

}  // namespace stator::skolem
