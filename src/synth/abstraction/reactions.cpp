#include "synth/abstraction/reactions.h"

#include <algorithm>
#include <map>

namespace stator::abstraction {

using game::Ltl;
using game::LtlOp;
using theory::Assignment;
using theory::Term;
using theory::Terms;

namespace {

// The valuations of one component's predicates that are enumerated before the first game.
constexpr std::size_t max_seeds = 64;

Terms equations(const Assignment& values) {
  Terms result;
  for (const auto& [variable, value] : values) {
    result.push_back(equal(variable, constant_like(variable, value)));
  }
  return result;
}

}  // namespace

Reactions::Reactions(const Problem& problem, const Structure& structure)
    : problem_(problem),
      structure_(structure),
      reactions_(structure.components.size()),
      solvers_(structure.groups.size()) {
  for (std::size_t component = 0; component < reactions_.size(); ++component) {
    if (!seed(component)) continue;
    std::vector<Ltl> valuations;
    for (const Reaction& reaction : reactions_[component]) {
      valuations.push_back(ltl_of(reaction.predicates));
    }
    possible_predicates_ = possible_predicates_ & make_ltl(LtlOp::or_, valuations);
  }
}

// Adds an input for each valuation of the predicates. Returns whether it found them all.
bool Reactions::seed(std::size_t component) {
  const Component& members = structure_.components[component];
  Assignment inputs;
  for (const Term input : members.inputs) inputs[input] = default_value(input);
  add_reaction(component, inputs);
  if (members.predicates.empty()) return true;
  theory::Solver solver;
  while (reactions_[component].size() < max_seeds) {
    solver.add(
        negation(conjunction(formulas_of(reactions_[component].back().predicates, problem_))));
    if (!solver.check()) return true;
    add_reaction(component, solver.model(members.inputs));
  }
  return false;
}

void Reactions::add_inputs(const Assignment& inputs) {
  for (std::size_t component = 0; component < reactions_.size(); ++component) {
    add_reaction(component, inputs);
  }
}

void Reactions::add_reaction(std::size_t component, const Assignment& inputs) {
  Reaction added;
  for (const Term input : structure_.components[component].inputs) {
    const auto given = inputs.find(input);
    added.inputs[input] = given == inputs.end() ? default_value(input) : given->second;
  }
  for (const int predicate : structure_.components[component].predicates) {
    added.predicates.push_back(
        {predicate, evaluate(problem_.signals[predicate], added.inputs) != 0});
  }
  for (std::size_t i = 0; i < conflicts_.size(); ++i) {
    const Conflict& conflict = conflicts_[i];
    if (structure_.groups[conflict.group].component == component &&
        !is_possible(conflict.group, conflict.cube, added.inputs)) {
      added.conflicts.insert(i);
    }
  }
  std::vector<Reaction>& known = reactions_[component];
  const auto subsumes = [](const Reaction& a, const Reaction& b) {
    return a.predicates == b.predicates && std::includes(a.conflicts.begin(), a.conflicts.end(),
                                                         b.conflicts.begin(), b.conflicts.end());
  };
  if (std::any_of(known.begin(), known.end(), [&](auto& old) { return subsumes(old, added); })) {
    return;
  }
  std::erase_if(known, [&](const Reaction& old) { return subsumes(added, old); });
  known.push_back(added);
  ++revision_;
}

bool Reactions::is_possible(std::size_t group, const Cube& cube, const Assignment& inputs) {
  const Term ground = instantiate(conjunction(formulas_of(cube, problem_)), inputs);
  if (ground.is_constant()) return ground.is_true();
  if (!solvers_[group]) solvers_[group] = std::make_unique<theory::Solver>();
  theory::Solver& solver = *solvers_[group];
  solver.push();
  solver.add(ground);
  const bool possible = solver.check();
  solver.pop();
  return possible;
}

void Reactions::learn(const Assignment& inputs, bdd wanted, const Meaning& meaning) {
  for (const Conflict& known : conflicts_) {
    const bdd cube = meaning.function(known.cube);
    if (!game::is_false(wanted & cube) && !is_possible(known.group, known.cube, inputs))
      wanted &= !cube;
  }
  while (!game::is_false(wanted)) {
    const Cube whole = meaning.some_cube(wanted);
    const bdd before = wanted;
    for (std::size_t group = 0; group < structure_.groups.size(); ++group) {
      const std::vector<int>& atoms = structure_.groups[group].atoms;
      Cube cube = whole;
      std::erase_if(cube, [&](Literal literal) {
        return !std::binary_search(atoms.begin(), atoms.end(), literal.signal);
      });
      if (is_possible(group, cube, inputs)) continue;
      wanted &= !meaning.function(learn(inputs, group, cube));
    }
    ensure(wanted.id() != before.id(), "a move that was refuted is possible");
  }
  add_inputs(inputs);
}

Cube Reactions::learn(const Assignment& inputs, std::size_t group, const Cube& impossible) {
  Cube core = impossible;
  for (std::size_t i = core.size(); i-- > 0;) {
    Cube fewer = core;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (!is_possible(group, fewer, inputs)) core = fewer;
  }
  const auto is_same = [&](const Conflict& known) { return known.cube == core; };
  if (std::any_of(conflicts_.begin(), conflicts_.end(), is_same)) return core;
  for (Reaction& reaction : reactions_[structure_.groups[group].component]) {
    if (!is_possible(group, core, reaction.inputs)) reaction.conflicts.insert(conflicts_.size());
  }
  conflicts_.push_back({group, core});
  ++revision_;
  return core;
}

// Reactions with the same predicates are told apart by a binary number, one for each component.
std::vector<std::vector<Reactions::Selected>> Reactions::select(int& signal_count) const {
  std::vector<std::vector<Selected>> all;
  for (const std::vector<Reaction>& known : reactions_) {
    std::map<Cube, int> alike;
    int most = 0;
    for (const Reaction& reaction : known) most = std::max(most, alike[reaction.predicates]++);
    const int bits = most == 0 ? 0 : bits_for(0, most);
    alike.clear();
    std::vector<Selected>& selected = all.emplace_back();
    for (const Reaction& reaction : known) {
      const int number = alike[reaction.predicates]++;
      selected.push_back({&reaction, reaction.predicates});
      for (int bit = 0; bit < bits; ++bit) {
        selected.back().cube.push_back({signal_count + bit, ((number >> bit) & 1) != 0});
      }
    }
    signal_count += bits;
  }
  return all;
}

game::Game Reactions::game() const {
  game::Game game = problem_.game;
  int signal_count = static_cast<int>(game.signals.size());
  std::vector<Ltl> input_rules;
  std::vector<Ltl> move_rules;
  for (const std::vector<Selected>& component : select(signal_count)) {
    std::vector<Ltl> options;
    std::map<std::size_t, std::vector<Ltl>> causes;
    for (const Selected& selected : component) {
      options.push_back(ltl_of(selected.cube));
      for (const std::size_t i : selected.reaction->conflicts) causes[i].push_back(options.back());
    }
    input_rules.push_back(make_ltl(LtlOp::or_, options));
    for (const auto& [conflict, when] : causes) {
      const Ltl cause = when.size() == options.size() ? Ltl() : make_ltl(LtlOp::or_, when);
      move_rules.push_back(!(cause & ltl_of(conflicts_[conflict].cube)));
    }
  }
  for (int i = 0; static_cast<int>(game.signals.size()) < signal_count; ++i) {
    game.signals.push_back({"$reaction" + std::to_string(i), false});
  }
  game.legal_inputs = make_ltl(LtlOp::and_, input_rules);
  game.legal_moves = make_ltl(LtlOp::and_, move_rules);
  return game;
}

Term Reactions::concrete_inputs(const Meaning& meaning) const {
  int signal_count = static_cast<int>(problem_.signals.size());
  Terms components;
  for (const std::vector<Selected>& component : select(signal_count)) {
    Terms options;
    for (const Selected& selected : component) {
      Terms parts = equations(selected.reaction->inputs);
      parts.push_back(meaning.term(meaning.function(selected.cube)));
      options.push_back(conjunction(parts));
    }
    components.push_back(disjunction(options));
  }
  return conjunction(components);
}

}  // namespace stator::abstraction
