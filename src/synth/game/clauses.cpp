// One step of a formula, in conjunctive normal form over what is left for the next step. This is
// the dual of the tableau of Gastin and Oddoux (CAV 2001), with decision diagrams as labels.
#include "synth/game/clauses.h"

#include <algorithm>
#include <span>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

struct TooManyClauses {};

std::span<const Formula> disjuncts_of(const Formula& clause) {
  if (clause->is(FormulaKind::any)) return clause->args;
  return {&clause, 1};
}

bool disjunct_implies(Formula a, Formula b) {
  if (a == b) return true;
  if (a->kind != b->kind) return false;
  if (a->is(FormulaKind::leaf)) return implies(a->leaf, b->leaf);
  if (a->is(FormulaKind::within)) return a->args == b->args && a->bound < b->bound;
  if (a->is(FormulaKind::throughout)) return a->args == b->args && a->bound > b->bound;
  return false;
}

bool subsumes(Formula a, Formula b) {
  const std::span<const Formula> wider = disjuncts_of(b);
  const std::span<const Formula> narrower = disjuncts_of(a);
  return std::all_of(narrower.begin(), narrower.end(), [&](Formula part) {
    return std::any_of(wider.begin(), wider.end(),
                       [&](Formula other) { return disjunct_implies(part, other); });
  });
}

// Short bounds are cheaper unrolled.
Clause::Timer timer_for(Formula clause) {
  constexpr std::int64_t shortest_count = 2;
  constexpr std::int64_t shortest_delay = 16;
  if (clause->is(FormulaKind::next) && clause->bound >= shortest_delay) return Clause::Timer::delay;
  if (clause->bound < shortest_count) return Clause::Timer::none;
  if (clause->is(FormulaKind::throughout)) return Clause::Timer::window;
  const bool deadline = clause->is(FormulaKind::within) && clause->args[0]->is(FormulaKind::leaf);
  return deadline ? Clause::Timer::deadline : Clause::Timer::none;
}

}  // namespace

ClauseFinder::Step ClauseFinder::both(Step a, const Step& b) {
  a.violation |= b.violation;
  for (const auto& [clause, guard] : b.due) a.due[clause] |= guard;
  return a;
}

ClauseFinder::Step ClauseFinder::either(const Step& a, const Step& b) {
  Step result{a.violation & b.violation, {}};
  const auto add = [&](Formula clause, const bdd& guard) {
    if (!is_false(guard) && !clause->is_constant(true)) result.due[clause] |= guard;
    if (result.due.size() > 4 * most_clauses_) throw TooManyClauses();
  };
  for (const auto& [clause, guard] : a.due) add(clause, guard & b.violation);
  for (const auto& [clause, guard] : b.due) add(clause, guard & a.violation);
  for (const auto& [left, left_guard] : a.due) {
    for (const auto& [right, right_guard] : b.due) {
      const bdd guard = left_guard & right_guard;
      if (!is_false(guard)) add(formulas_.any({left, right}), guard);
    }
  }
  drop_subsumed(result);
  return result;
}

void ClauseFinder::drop_subsumed(Step& step) {
  for (auto& [clause, guard] : step.due) {
    for (const auto& [other, other_guard] : step.due) {
      if (other != clause && subsumes(other, clause)) guard -= other_guard;
    }
  }
  std::erase_if(step.due, [&](const auto& entry) { return implies(entry.second, step.violation); });
}

ClauseFinder::Step ClauseFinder::postpone(Formula formula) {
  Step step;
  if (formula->is(FormulaKind::all)) {
    for (const Formula part : formula->args) step.due[part] = bddtrue;
  } else if (!formula->is_constant(true)) {
    step.due[formula] = bddtrue;
  }
  return step;
}

ClauseFinder::Step ClauseFinder::expand(Formula formula) {
  if (formula->is(FormulaKind::leaf)) return {!formula->leaf, {}};
  const std::vector<Formula>& args = formula->args;
  if (formula->is(FormulaKind::next)) {
    return postpone(formulas_.next(args[0], formula->bound - 1, formula->weak));
  }
  Step step = step_of(args[0]);
  if (formula->is(FormulaKind::until) || formula->is(FormulaKind::unless)) {
    return either(step_of(args[1]), both(step, postpone(formula)));
  }
  if (formula->is(FormulaKind::within) || formula->is(FormulaKind::throughout)) {
    const Step rest = postpone(formulas_.window(formula->kind, args[0], formula->bound - 1));
    return formula->is(FormulaKind::within) ? either(step, rest) : both(step, rest);
  }
  for (std::size_t i = 1; i < args.size(); ++i) {
    const Step& part = step_of(args[i]);
    step = formula->is(FormulaKind::all) ? both(std::move(step), part) : either(step, part);
  }
  return step;
}

const ClauseFinder::Step& ClauseFinder::step_of(Formula formula) {
  if (const auto known = steps_.find(formula); known != steps_.end()) return known->second;
  return steps_[formula] = expand(formula);
}

std::optional<std::vector<Clause>> ClauseFinder::explore(const std::vector<Formula>& conjuncts,
                                                         std::size_t most_clauses) try {
  most_clauses_ = most_clauses;
  std::vector<Clause> clauses;
  FormulaMap<std::size_t> index;
  for (const Formula conjunct : conjuncts) {
    // Only a formula that loops is worth sharing with its later activations.
    const bool loops = conjunct->is(FormulaKind::until) || conjunct->is(FormulaKind::unless);
    if (!loops || index.emplace(conjunct, clauses.size()).second) {
      clauses.push_back({conjunct, true});
    }
  }
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    if (clauses.size() > most_clauses) return std::nullopt;
    if (clauses[i].timer == Clause::Timer::deadline) continue;
    const Formula formula = clauses[i].formula;
    Step step = step_of(clauses[i].timer == Clause::Timer::none ? formula : formula->args[0]);
    drop_subsumed(step);
    clauses[i].violation = step.violation;
    for (const auto& [target, guard] : step.due) {
      const auto [entry, is_new] = index.emplace(target, clauses.size());
      if (is_new) clauses.push_back({target, false, timer_for(target)});
      const bdd simpler = bdd_simplify(guard, !step.violation);
      const bool shrank = bdd_nodecount(simpler) < bdd_nodecount(guard);
      clauses[i].edges.push_back({entry->second, shrank ? simpler : guard});
    }
  }
  return clauses;
} catch (const TooManyClauses&) {
  return std::nullopt;
}

}  // namespace stator::game
