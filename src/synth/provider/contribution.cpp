#include "synth/provider/contribution.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace stator::provider {

using abstraction::Problem;
using theory::Term;
using theory::Terms;

namespace {

std::string labels_of(Term formula, const Problem& problem) {
  const auto found = std::find(problem.signals.begin(), problem.signals.end(), formula);
  return found == problem.signals.end() ? "" : problem.labels[found - problem.signals.begin()];
}

}  // namespace

Term wire_for(const std::string& name) {
  return theory::variable("$" + name, theory::Sort::boolean);
}

Contribution boolean_contribution(const Problem& problem, const game::Aig& graph) {
  Contribution result;
  result.controller = {.graph = graph, .is_optimized = true};
  for (std::size_t i = 0; i < problem.signals.size(); ++i) {
    const Term signal = problem.signals[i];
    if (problem.game.signals[i].is_output) {
      result.controller.outputs.push_back(result.functions[signal] = wire_for(signal.name()));
    } else {
      result.controller.inputs.push_back({signal, problem.labels[i]});
    }
  }
  if (problem.game.finite) {
    result.controller.outputs.push_back(result.finished = wire_for("$finished"));
  }
  return result;
}

Term multiplex(const Terms& selected, const Terms& functions) {
  Term result = functions.back();
  std::set<Term> placed = {result};
  for (std::size_t i = functions.size(); i-- > 0;) {
    if (!placed.insert(functions[i]).second) continue;
    Terms alike;
    for (std::size_t k = 0; k <= i; ++k) {
      if (functions[k] == functions[i]) alike.push_back(selected[k]);
    }
    result = ite(disjunction(alike), functions[i], result);
  }
  return result;
}

Term Wiring::add_wire(const std::string& name, const bdd& function) {
  return wires_.emplace_back(wire_for(name), function).first;
}

Term Wiring::add_word(const std::string& name, const std::vector<bdd>& bits, const bdd& care) {
  const std::string suffix = words_ == 0 ? "" : fmt::format(" {}", words_ + 1);
  Terms parts;
  for (int i = 0; i < static_cast<int>(bits.size()); ++i) {
    const bdd simpler = bdd_simplify(bits[i], care);
    const Term wire = add_wire(fmt::format("{} bit {}", name + suffix, i), simpler);
    parts.push_back(ite(wire, theory::number(power_of_two(i)), theory::number(0)));
  }
  ++words_;
  result_.names[sum(parts)] = name;
  return sum(parts);
}

void Wiring::drive(Term boolean_output, const bdd& function) {
  result_.functions[boolean_output] = add_wire(boolean_output.name(), function);
}

void Wiring::finish_when(const bdd& function) {
  result_.finished = add_wire("$finished", function);
}

void Wiring::select(const Terms& outputs, const std::vector<Case>& cases,
                    const std::vector<theory::Goal>& goals) {
  if (cases.empty() || outputs.empty()) return;
  Terms selected;
  for (std::size_t i = 0; i + 1 < cases.size(); ++i) {
    selected.push_back(
        add_wire(fmt::format("{} choice {}", outputs[0].name(), i), cases[i].selected));
  }
  selected.push_back(negation(disjunction(selected)));
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    Terms functions;
    for (const Case& one : cases) functions.push_back(one.functions[k]);
    result_.functions[outputs[k]] = multiplex(selected, functions);
  }
  Supply& supply = result_.supplies.emplace_back(Supply{outputs});
  Terms operating;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    supply.choices.push_back({selected[i], cases[i].relation, goals});
    operating.push_back(theory::conjunction({selected[i], cases[i].care}));
  }
  result_.operating = theory::conjunction({result_.operating, disjunction(operating)});
}

theory::Substitution Wiring::wires() const {
  theory::Substitution terms;
  for (const auto& [wire, function] : wires_) terms[wire] = meaning_.term(function);
  return terms;
}

Contribution Wiring::finish(const game::Latches& latches, const bdd& care) {
  if (wires_.empty()) return result_;
  game::Machine machine{.latches = latches};
  std::set<int> read;
  const auto note_support = [&](const bdd& function) {
    for (const int variable : game::support_of(function)) read.insert(variable);
  };
  for (const auto& [wire, function] : wires_) {
    machine.outputs.push_back({wire.name(), function});
    result_.controller.outputs.push_back(wire);
    note_support(function);
  }
  for (const game::Latch& latch : latches) note_support(latch.next);
  std::vector<int> unread = game::support_of(care);
  for (const game::Latch& latch : latches) read.insert(latch.variable);
  std::erase_if(unread, [&](int variable) { return read.contains(variable); });
  machine.care = bdd_exist(care, game::variable_set(unread));
  for (const game::Latch& latch : latches) read.erase(latch.variable);
  for (const int variable : read) {
    const Term formula = meaning_.formula(variable);
    machine.inputs.push_back({std::to_string(variable), variable});
    result_.controller.inputs.push_back({formula, labels_of(formula, problem_)});
  }
  result_.controller.graph = to_aig(machine);
  return result_;
}

}  // namespace stator::provider
