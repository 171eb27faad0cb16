// A monitor is the tracker of a formula whose eventualities are all taken as met.
#include "logic/bdd/diagrams.h"
#include "synth/game/layout.h"
#include "synth/game/past.h"
#include "synth/game/pastification.h"
#include "synth/game/tracker.h"

namespace stator::game {
namespace {

Formula without_eventualities(Formulas& formulas, Formula root) {
  const std::vector<Formula> parts = subformulas(root);
  FormulaMap<Formula> images;
  const auto image = [&](Formula part) { return images.at(part); };
  for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
    const std::vector<Formula>& args = (*part)->args;
    images[*part] = (*part)->is(FormulaKind::until)
                        ? formulas.unless(image(args[0]), image(args[1]))
                        : formulas.map(*part, image);
  }
  return images.at(root);
}

}  // namespace

SafetyMonitor safety_monitor(Ltl formula, const std::vector<int>& signal_variables, bool finite) {
  const PastFree source = remove_past({formula}, static_cast<int>(signal_variables.size()));
  const std::vector<int> past = new_variables(static_cast<int>(source.registers.size()));
  std::vector<int> variables = signal_variables;
  variables.insert(variables.end(), past.begin(), past.end());

  Formulas formulas(finite);
  Registers registers;
  const std::vector<Formula> nexts = formulas.from_ltl(source.registers, variables);
  for (std::size_t i = 0; i < past.size(); ++i) registers.define(past[i], nexts[i]->leaf);
  Formula safety =
      without_eventualities(formulas, formulas.from_ltl(source.formulas, variables)[0]);
  safety = with_hindsight({safety}, formulas, registers, StepMemory::fewest_latches, true)[0];

  const std::vector<Formula> conjuncts = formulas.conjuncts(safety);
  const auto clauses = ClauseFinder(formulas).explore(conjuncts, most_latches + conjuncts.size());
  if (!clauses) check_latch_count(most_latches + 1);
  SafetyMonitor monitor{{}, disjunction(track(*clauses, formulas, registers, false).violations)};
  const Substitution unchanged;
  for (const int variable : registers.needed_by({monitor.violated})) {
    monitor.latches.push_back({variable, next_value(registers.at(variable), unchanged)});
  }
  return monitor;
}

}  // namespace stator::game
