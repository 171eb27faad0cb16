#include "synth/abstraction/structure.h"

#include <algorithm>
#include <set>

#include "synth/abstraction/partition.h"

namespace stator::abstraction {

using game::Ltl;
using game::LtlOp;
using theory::Term;
using theory::Terms;

namespace {

void find_polarities(const Problem& problem, Structure& structure) {
  // `finished` must be exact, so on finite traces nothing is pretended.
  structure.helps_if_true.assign(problem.signals.size(), problem.game.finite);
  structure.helps_if_false = structure.helps_if_true;
  std::vector<std::pair<Ltl, bool>> open;
  for (const Ltl formula : problem.game.assumptions) open.emplace_back(formula, false);
  for (const Ltl formula : problem.game.guarantees) open.emplace_back(formula, true);
  std::set<std::pair<Ltl, bool>> seen;
  while (!open.empty()) {
    const auto [formula, positive] = open.back();
    open.pop_back();
    if (!seen.emplace(formula, positive).second) continue;
    if (formula.op() == LtlOp::signal) {
      (positive ? structure.helps_if_true : structure.helps_if_false)[formula.signal()] = true;
    }
    for (const Ltl arg : formula.args()) {
      if (formula.op() != LtlOp::not_) open.emplace_back(arg, positive);
      if (formula.op() == LtlOp::not_ || formula.op() == LtlOp::iff) {
        open.emplace_back(arg, !positive);
      }
    }
  }
}

void classify_signals(const Problem& problem, Structure& structure) {
  std::set<Term> compared;
  for (const Term signal : problem.signals) {
    if (signal.op() == theory::Op::variable) continue;
    for (const Term read : variables_of(signal)) compared.insert(read);
  }
  for (int i = 0; i < static_cast<int>(problem.signals.size()); ++i) {
    const Term signal = problem.signals[i];
    const bool is_free = signal.op() == theory::Op::variable && !compared.contains(signal);
    if (problem.game.signals[i].is_output) {
      (is_free ? structure.boolean_outputs : structure.atoms).push_back(i);
    } else {
      (is_free ? structure.boolean_inputs : structure.predicates).push_back(i);
    }
  }
}

Terms read_by(const Problem& problem, const std::vector<int>& signals, bool outputs) {
  Terms variables;
  for (const int signal : signals) {
    for (const Term read : variables_of(problem.signals[signal])) {
      if (problem.lowering->is_output(read) == outputs) variables.push_back(read);
    }
  }
  return distinct(variables);
}

void find_groups(const Problem& problem, Structure& structure) {
  std::vector<Terms> outputs;
  for (const int atom : structure.atoms) outputs.push_back(read_by(problem, {atom}, true));
  for (const std::vector<std::size_t>& members : connected(outputs)) {
    Group& group = structure.groups.emplace_back();
    for (const std::size_t i : members) group.atoms.push_back(structure.atoms[i]);
    group.outputs = read_by(problem, group.atoms, true);
  }
}

void find_components(const Problem& problem, Structure& structure) {
  std::vector<Terms> inputs;
  for (const Group& group : structure.groups) {
    inputs.push_back(read_by(problem, group.atoms, false));
  }
  for (const int predicate : structure.predicates) {
    inputs.push_back(read_by(problem, {predicate}, false));
  }
  for (const std::vector<std::size_t>& members : connected(inputs)) {
    Component component;
    for (const std::size_t i : members) {
      if (i < structure.groups.size()) {
        component.groups.push_back(i);
        structure.groups[i].component = structure.components.size();
      } else {
        component.predicates.push_back(structure.predicates[i - structure.groups.size()]);
      }
      component.inputs.insert(component.inputs.end(), inputs[i].begin(), inputs[i].end());
    }
    component.inputs = distinct(component.inputs);
    structure.inputs.insert(structure.inputs.end(), component.inputs.begin(),
                            component.inputs.end());
    structure.components.push_back(component);
  }
}

}  // namespace

Structure find_structure(const Problem& problem) {
  Structure structure;
  classify_signals(problem, structure);
  find_groups(problem, structure);
  find_components(problem, structure);
  find_polarities(problem, structure);
  return structure;
}

Term formula_of(Literal literal, const Problem& problem) {
  const Term formula = problem.signals[literal.signal];
  return literal.value ? formula : negation(formula);
}

Terms formulas_of(const Cube& cube, const Problem& problem) {
  Terms formulas;
  for (const Literal literal : cube) formulas.push_back(formula_of(literal, problem));
  return formulas;
}

Ltl ltl_of(const Cube& cube) {
  std::vector<Ltl> parts;
  for (const Literal literal : cube) {
    const Ltl signal = game::ltl_signal(literal.signal);
    parts.push_back(literal.value ? signal : !signal);
  }
  return make_ltl(LtlOp::and_, parts);
}

}  // namespace stator::abstraction
