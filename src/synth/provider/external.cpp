#include "synth/provider/external.h"

#include <algorithm>

#include "synth/provider/clusters.h"

namespace stator::provider {

using game::Ltl;
using game::LtlOp;
using theory::Term;
using theory::Terms;

ChoiceGame::ChoiceGame(abstraction::Abstraction& abstraction)
    : game_(abstraction.problem().game), formulas_(abstraction.problem().signals) {
  const abstraction::Cover& cover = abstraction.cover();
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    if (!game_.signals[i].is_output) continue;
    const bool is_atom = std::binary_search(abstraction.structure().atoms.begin(),
                                            abstraction.structure().atoms.end(), i);
    wires_[formulas_[i]] = wire_for((is_atom ? "want " : "") + to_text(formulas_[i]));
    if (!is_atom) providers_.functions[formulas_[i]] = wires_[formulas_[i]];
  }
  const Ltl assumed = make_ltl(LtlOp::and_, game_.assumptions);
  game_.guarantees = {(!assumed) | make_ltl(LtlOp::and_, game_.guarantees)};
  for (std::size_t group = 0; group < cover.choices.size(); ++group) offer(abstraction, group);

  // The environment keeps to those valuations of the conditions that some input gives.
  std::vector<Ltl> possible;
  theory::Solver solver;
  while (solver.check()) {
    Terms formulas;
    std::vector<Ltl> signals;
    for (const int variable : cover.conditions) {
      const Term condition = cover.meaning.formula(variable);
      const bool value = solver.value(condition) != 0;
      formulas.push_back(value ? condition : negation(condition));
      signals.push_back(value ? signal_for(condition) : !signal_for(condition));
    }
    possible.push_back(make_ltl(LtlOp::and_, signals));
    solver.add(negation(conjunction(formulas)));
  }
  game_.assumptions = {make_ltl(LtlOp::always, {make_ltl(LtlOp::or_, possible)})};
}

Ltl ChoiceGame::signal_for(Term condition) {
  const auto index = std::find(formulas_.begin(), formulas_.end(), condition) - formulas_.begin();
  if (static_cast<std::size_t>(index) == formulas_.size()) {
    formulas_.push_back(condition);
    game_.signals.push_back({"$" + std::to_string(index), false});
  }
  return game::ltl_signal(static_cast<int>(index));
}

void ChoiceGame::offer(abstraction::Abstraction& abstraction, std::size_t group) {
  const abstraction::Structure& structure = abstraction.structure();
  const abstraction::Cover& cover = abstraction.cover();
  const Terms& outputs = structure.groups[group].outputs;
  std::vector<Ltl> options;
  Terms selected;
  std::vector<Terms> functions(outputs.size());
  Supply supply{outputs};
  for (const abstraction::Choice& choice : cover.choices[group]) {
    const abstraction::Cube cube = cover.meaning.some_cube(
        supported_by(choice, structure.groups[group], structure, cover.meaning));
    options.push_back(ltl_of(cube));
    if (!game::is_true(choice.available)) {
      const Ltl signal = signal_for(cover.meaning.formula(bdd_var(choice.available)));
      const bool positive = game::is_true(bdd_high(choice.available));
      options.back() = options.back() & (positive ? signal : !signal);
    }
    Terms picked = {choice.domain, negation(disjunction(selected))};
    for (const abstraction::Literal literal : cube) {
      const Term wire = wires_.at(formulas_[literal.signal]);
      picked.push_back(literal.value ? wire : negation(wire));
    }
    selected.push_back(conjunction(picked));
    supply.choices.push_back({selected.back(), choice.relation});
    const auto cases = cluster({{&choice, bddtrue, choice.domain}}, outputs, abstraction.domains());
    for (std::size_t k = 0; k < outputs.size(); ++k) functions[k].push_back(cases[0].functions[k]);
  }
  game_.guarantees.push_back(make_ltl(LtlOp::always, {make_ltl(LtlOp::or_, options)}));
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    providers_.functions[outputs[k]] = multiplex(selected, functions[k]);
  }
  providers_.supplies.push_back(supply);
}

Contribution ChoiceGame::solve(game::Engine engine) const {
  const game::Synthesis synthesis = synthesize(game_, {.engine = engine});
  if (!synthesis.realizable) {
    throw Error(Status::failure, "the solver calls a game unrealizable that has a checked strategy",
                {}, "leave out --solver to use the built-in engine");
  }
  Contribution result = providers_;
  result.controller = {.graph = synthesis.controller, .is_optimized = true};
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    if (game_.signals[i].is_output) {
      result.controller.outputs.push_back(wires_.at(formulas_[i]));
    } else {
      result.controller.inputs.push_back({formulas_[i], ""});
    }
  }
  if (game_.finite) result.controller.outputs.push_back(result.finished = wire_for("$finished"));
  return result;
}

}  // namespace stator::provider
