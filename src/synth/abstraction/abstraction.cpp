#include "synth/abstraction/abstraction.h"

#include <fmt/core.h>

#include "support/limits.h"

namespace stator::abstraction {

using theory::Term;
using theory::Terms;

namespace {

constexpr std::size_t max_eager_atoms = 6;
constexpr std::size_t max_eager_reactions = 256;

// A valuation of one group's atoms, and the inputs at which it is possible.
struct Valuation {
  std::size_t group = 0;
  Cube cube;
  Term domain;
};

std::optional<std::vector<Valuation>> valuations_of(const Component& component,
                                                    const Structure& structure,
                                                    const Problem& problem, Domains& domains) {
  std::vector<Valuation> all;
  for (const std::size_t index : component.groups) {
    const Group& group = structure.groups[index];
    if (group.atoms.size() > max_eager_atoms) return {};
    for (unsigned bits = 0; bits < 1U << group.atoms.size(); ++bits) {
      Cube cube;
      for (const int atom : group.atoms) cube.push_back({atom, ((bits >> cube.size()) & 1) != 0});
      const auto domain = domains.find(conjunction(formulas_of(cube, problem)), group.outputs);
      if (!domain) return {};
      all.push_back({index, cube, *domain});
    }
  }
  return all;
}

}  // namespace

Abstraction::Abstraction(const Problem& problem)
    : problem_(problem), structure_(find_structure(problem)), reactions_(problem, structure_) {}

bool Abstraction::solve(const Wishes& wishes) {
  for (int round = 1;; ++round) {
    cover_.reset();
    solution_.reset();
    session_.reset();
    session_ = std::make_unique<game::BddSession>();
    {
      const Stage stage("solving the game");
      solution_ = game::solve(reactions_.game(), wishes.counter_strategy);
    }
    log_detail(fmt::format("abstraction, round {}: {} predicates, {} atoms, the {} wins", round,
                           structure_.predicates.size(), structure_.atoms.size(),
                           solution_->realizable ? "controller" : "environment"));
    if (!solution_->realizable) return false;
    const Stage stage("abstraction");
    const std::size_t revision = reactions_.revision();
    cover_ =
        find_cover({problem_, structure_, *solution_, wishes.every_move}, reactions_, domains_);
    if (cover_) return true;
    ensure(reactions_.revision() != revision, "the abstraction learnt nothing from a failure");
  }
}

Policy Abstraction::policy() const {
  const Meaning& meaning = cover_->meaning;
  Policy policy{meaning, solution_->latches, solution_->moves, cover_->steps, solution_->finished};
  policy.inputs = meaning.variables(structure_.boolean_inputs);
  for (const int input : meaning.variables(structure_.predicates)) policy.inputs.push_back(input);
  policy.atoms = meaning.variables(structure_.atoms);
  policy.boolean_outputs = meaning.variables(structure_.boolean_outputs);
  return policy;
}

Adversary Abstraction::adversary() const {
  Meaning meaning(problem_, solution_->signal_variables);
  Adversary result{meaning.add_latches(solution_->latches, "$state")};
  const bdd outputs = game::variable_set(meaning.variables(structure_.boolean_outputs));
  result.legal = reactions_.concrete_inputs(meaning);
  result.moves = meaning.term(bdd_exist(solution_->moves, outputs));
  return result;
}

bool Abstraction::learn_all_reactions() {
  for (const Component& component : structure_.components) {
    const auto valuations = valuations_of(component, structure_, problem_, domains_);
    if (!valuations) return false;
    theory::Solver solver;
    for (std::size_t count = 0; solver.check(); ++count) {
      if (count == max_eager_reactions) return false;
      const theory::Assignment inputs = solver.model(component.inputs);
      Terms subsumed;  // the same predicates, and no fewer choices
      for (const int predicate : component.predicates) {
        const bool value = evaluate(problem_.signals[predicate], inputs) != 0;
        subsumed.push_back(formula_of({predicate, value}, problem_));
      }
      for (const Valuation& valuation : *valuations) {
        if (evaluate(valuation.domain, inputs) != 0) {
          subsumed.push_back(valuation.domain);
        } else {
          reactions_.learn(inputs, valuation.group, valuation.cube);
        }
      }
      reactions_.add_inputs(inputs);
      solver.add(negation(conjunction(subsumed)));
    }
  }
  return true;
}

}  // namespace stator::abstraction
