#include "synth/provider/assumptions.h"

#include <fmt/core.h>

#include <algorithm>

namespace stator::provider {

using abstraction::Meaning;
using abstraction::Problem;
using game::Ltl;
using game::LtlOp;

namespace {

Meaning fresh_meaning(const Problem& problem, Ltl formula) {
  std::vector<int> variables(problem.signals.size(), -1);
  for (const int signal : abstraction::signals_of(formula))
    variables[signal] = game::new_variable();
  for (int& variable : variables) variable = variable < 0 ? game::new_variable() : variable;
  return {problem, variables};
}

void collect_conjuncts(Ltl formula, std::vector<Ltl>& conjuncts) {
  if (formula.op() == LtlOp::and_) {
    for (const Ltl arg : formula.args()) collect_conjuncts(arg, conjuncts);
  } else if (formula.op() == LtlOp::always && formula.args()[0].op() == LtlOp::and_) {
    for (const Ltl arg : formula.args()[0].args()) {
      collect_conjuncts(make_ltl(LtlOp::always, {arg}), conjuncts);
    }
  } else if (std::find(conjuncts.begin(), conjuncts.end(), formula) == conjuncts.end()) {
    conjuncts.push_back(formula);
  }
}

}  // namespace

game::SafetyMonitor watch_assumptions(const Problem& problem, const Meaning& meaning) {
  if (problem.game.assumptions.empty()) return {{}, bddfalse};
  return safety_monitor(make_ltl(LtlOp::and_, problem.game.assumptions), meaning.signal_variables(),
                        problem.game.finite);
}

bool can_break_assumptions(const Problem& problem, const std::vector<int>& signals) {
  const Ltl assumed = make_ltl(LtlOp::and_, problem.game.assumptions);
  const std::vector<int> read = abstraction::signals_of(assumed);
  if (std::find_first_of(read.begin(), read.end(), signals.begin(), signals.end()) == read.end()) {
    return false;
  }
  const game::BddSession session;
  const Meaning meaning = fresh_meaning(problem, assumed);
  const bdd violated = watch_assumptions(problem, meaning).violated;
  return bdd_exist(violated, game::variable_set(meaning.variables(signals))).id() != violated.id();
}

bdd sparing(const bdd& moves, const bdd& violated, const bdd& outputs) {
  const bdd harmless = moves & !violated;
  return harmless | (moves & !bdd_exist(harmless, outputs));
}

FaultMonitor make_fault_monitor(const abstraction::Lowering& lowering,
                                const abstraction::Clauses& clauses) {
  FaultMonitor result;
  theory::Terms violations;
  for (std::size_t i = 0; i < clauses.assumptions().size(); ++i) {
    const Problem problem = make_problem(lowering, clauses, {.assumptions = {i}});
    std::vector<Ltl> conjuncts;
    collect_conjuncts(problem.game.assumptions[0], conjuncts);
    const game::BddSession session;
    Meaning meaning = fresh_meaning(problem, problem.game.assumptions[0]);
    for (const Ltl conjunct : conjuncts) {
      const game::SafetyMonitor monitor =
          safety_monitor(conjunct, meaning.signal_variables(), problem.game.finite);
      if (game::is_false(monitor.violated)) continue;
      const std::string prefix =
          fmt::format("{} watch {} ", clauses.assumptions()[i].label, violations.size());
      for (const auto& latch : meaning.add_latches(monitor.latches, prefix)) {
        result.state.push_back(latch);
      }
      violations.push_back(meaning.term(monitor.violated));
    }
  }
  result.violated = disjunction(violations);
  return result;
}

}  // namespace stator::provider
