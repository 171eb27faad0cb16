#include "synth/abstraction/meaning.h"

#include <algorithm>
#include <functional>
#include <unordered_map>

namespace stator::abstraction {

using game::Ltl;
using game::LtlOp;
using theory::Term;

namespace {

// Conjunctions and disjunctions where they suffice, which keeps cubes and clauses flat.
Term branch(Term condition, Term then, Term otherwise) {
  if (then.is_true()) return theory::disjunction({condition, otherwise});
  if (then.is_false()) return theory::conjunction({negation(condition), otherwise});
  if (otherwise.is_true()) return implies(condition, then);
  if (otherwise.is_false()) return theory::conjunction({condition, then});
  return ite(condition, then, otherwise);
}

}  // namespace

bdd compose(const bdd& function, const std::map<int, bdd>& replacements) {
  if (replacements.empty() || game::is_constant(function)) return function;
  game::Substitution substitution;
  for (const auto& [variable, image] : replacements) substitution.set(variable, image);
  return substitution(function);
}

bdd after_step(const bdd& states, const game::Latches& latches) {
  if (latches.empty() || game::is_constant(states)) return states;
  return game::Substitution(latches)(states);
}

Meaning::Meaning(const Problem& problem, const std::vector<int>& signal_variables)
    : signal_variables_(signal_variables) {
  for (std::size_t i = 0; i < signal_variables.size(); ++i) {
    signals_[signal_variables[i]] = static_cast<int>(i);
    formulas_[signal_variables[i]] =
        i < problem.signals.size()
            ? problem.signals[i]
            : theory::variable("$signal" + std::to_string(i), theory::Sort::boolean);
  }
}

int Meaning::add(Term formula) {
  const int variable = game::new_variable();
  formulas_[variable] = formula;
  return variable;
}

std::vector<Memory> Meaning::add_latches(const game::Latches& latches, const std::string& prefix) {
  for (std::size_t i = 0; i < latches.size(); ++i) {
    formulas_[latches[i].variable] =
        theory::variable(prefix + std::to_string(i), theory::Sort::boolean);
  }
  std::vector<Memory> memory;
  for (const game::Latch& latch : latches) {
    memory.push_back({formula(latch.variable), term(latch.next), 0});
  }
  return memory;
}

std::vector<int> Meaning::variables(const std::vector<int>& signals) const {
  std::vector<int> result;
  for (const int signal : signals) result.push_back(variable(signal));
  return result;
}

Term Meaning::term(const bdd& function) const {
  std::unordered_map<int, Term> known;
  const std::function<Term(const bdd&)> convert = [&](const bdd& node) {
    if (game::is_false(node) || game::is_true(node)) return theory::truth(game::is_true(node));
    if (const auto found = known.find(node.id()); found != known.end()) return found->second;
    const Term then = convert(bdd_high(node));
    const Term otherwise = convert(bdd_low(node));
    return known[node.id()] = branch(formula(bdd_var(node)), then, otherwise);
  };
  return convert(function);
}

bdd Meaning::function(Ltl formula) const {
  std::unordered_map<Ltl, bdd> known;
  const std::function<bdd(Ltl)> convert = [&](Ltl node) -> bdd {
    if (node.op() == LtlOp::signal) return bdd_ithvar(variable(node.signal()));
    if (node.op() == LtlOp::not_) return !convert(node.args()[0]);
    if (const auto found = known.find(node); found != known.end()) return found->second;
    const int join = node.op() == LtlOp::iff                                 ? bddop_biimp
                     : node.op() == LtlOp::and_ || node.op() == LtlOp::true_ ? bddop_and
                                                                             : bddop_or;
    bdd result = join == bddop_or ? bddfalse : bddtrue;
    for (const Ltl arg : node.args()) result = bdd_apply(result, convert(arg), join);
    return known[node] = result;
  };
  return convert(formula);
}

bdd Meaning::function(const Cube& cube) const {
  bdd result = bddtrue;
  for (const Literal literal : cube)
    result &= game::literal_of(variable(literal.signal), literal.value);
  return result;
}

Cube Meaning::some_cube(const bdd& function) const {
  Cube cube;
  for (bdd path = bdd_satone(function); !game::is_true(path);) {
    const bool value = game::is_false(bdd_low(path));
    cube.push_back({signals_.at(bdd_var(path)), value});
    path = value ? bdd_high(path) : bdd_low(path);
  }
  std::sort(cube.begin(), cube.end());
  return cube;
}

bdd Meaning::point(const std::vector<int>& variables, theory::Solver& solver) const {
  bdd result = bddtrue;
  for (const int variable : variables) {
    result &= game::literal_of(variable, solver.value(formula(variable)) != 0);
  }
  return result;
}

}  // namespace stator::abstraction
