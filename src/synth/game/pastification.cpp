// For bounded a and b that look at most n steps ahead, a U b is X[n] (a' U b'), where a' says that
// a held n steps ago (Maler, Nickovic and Pnueli, CAV 2007). The same goes for the other operators.
#include "synth/game/pastification.h"

#include <algorithm>
#include <set>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

class Pastifier {
 public:
  Pastifier(Formulas& formulas, Registers& registers, bool by_signal, bool prompt)
      : f_(formulas), registers_(registers), by_signal_(by_signal), prompt_(prompt) {}

  // `outer` says that only connectives and X lie above the formula.
  Formula rewrite(Formula formula, bool outer) {
    if (formula->is(FormulaKind::leaf)) return formula;
    FormulaMap<Formula>& done = done_[outer ? 1 : 0];
    if (const auto known = done.find(formula); known != done.end()) return known->second;
    return done[formula] = rewrite_operator(formula, outer);
  }

  // Whether the relations between one step and the next that were left as they are have more
  // clauses than signals to remember.
  bool signals_are_fewer() {
    std::set<int> signals;
    for (const Formula relation : relations_) add_early_signals(relation, signals);
    return !ClauseFinder(f_).explore(relations_, relations_.size() + signals.size());
  }

 private:
  Formula rewrite_operator(Formula formula, bool outer) {
    const auto inner = [&](Formula part) { return rewrite(part, false); };
    switch (formula->kind) {
      case FormulaKind::within:
        return may_postpone(formula) ? postponed(formula) : f_.map(formula, inner);
      case FormulaKind::throughout: return f_.map(formula, inner);
      case FormulaKind::until:
      case FormulaKind::unless:
        if (formula->is_always()) return rewrite_always(formula->args[0]);
        if (outer && formula->is_eventually()) {
          return f_.negate(rewrite_always(f_.negate(formula->args[1])));
        }
        return may_postpone(formula) ? postponed(formula) : f_.map(formula, inner);
      default: return f_.map(formula, [&](Formula part) { return rewrite(part, outer); });
    }
  }

  // Worth it where the formula that ends the wait looks ahead.
  bool may_postpone(Formula formula) const {
    const auto& args = formula->args;
    return !f_.finite() && !prompt_ && args.back()->horizon > 0 &&
           std::all_of(args.begin(), args.end(), [](Formula arg) { return arg->is_bounded(); });
  }

  Formula postponed(Formula formula) {
    const std::int64_t steps = std::max(formula->args[0]->horizon, formula->args.back()->horizon);
    return f_.next(f_.map(formula, [&](Formula arg) { return f_.leaf(held(arg, steps)); }), steps);
  }

  Formula rewrite_always(Formula body) {
    std::vector<Formula> parts;
    for (const Formula part : f_.conjuncts(body)) {
      const bool is_relation = part->is_bounded() && part->horizon == 1;
      if (is_relation) relations_.push_back(part);
      if (is_relation ? by_signal_ : is_too_wide(part)) {
        add_invariant(part, parts);
      } else {
        parts.push_back(f_.always(rewrite(part, false)));
      }
    }
    return f_.all(parts);
  }

  bool is_too_wide(Formula formula) {
    constexpr std::int64_t farthest = 8;
    if (f_.finite() || !formula->is_bounded() || formula->horizon == 0) return false;
    if (formula->horizon > farthest) return false;
    std::set<int> signals;
    add_early_signals(formula, signals);
    return !ClauseFinder(f_).explore({formula}, 2 * formula->horizon * (signals.size() + 2));
  }

  void add_invariant(Formula body, std::vector<Formula>& parts) {
    const Formula late = f_.leaf(held(body, body->horizon));
    parts.push_back(f_.next(f_.always(late), body->horizon, true));
    if (prompt_) parts.push_back(f_.always(f_.leaf(possible(body))));
    if (f_.finite()) parts.push_back(f_.always(f_.eventually(f_.leaf(f_.at_end(body)))));
  }

  // The signals that `formula` reads before its last step.
  static void add_early_signals(Formula formula, std::set<int>& signals) {
    std::set<std::pair<int, std::int64_t>> seen;
    const std::function<void(Formula, std::int64_t)> visit = [&](Formula part, std::int64_t left) {
      if (left == 0 || !seen.emplace(part->id, left).second) return;
      for (const int variable : support_of(part->leaf)) signals.insert(variable);
      const std::int64_t passed = part->is(FormulaKind::next) ? part->bound : 0;
      for (const Formula arg : part->args) visit(arg, left - passed);
    };
    visit(formula, formula->horizon);
  }

  // What a bounded formula asks of this step, at the least.
  bdd possible(Formula formula) {
    if (formula->is(FormulaKind::leaf)) return formula->leaf;
    if (formula->is(FormulaKind::next) || formula->is(FormulaKind::within)) return bddtrue;
    std::vector<bdd> args;
    for (const Formula arg : formula->args) args.push_back(possible(arg));
    return formula->is(FormulaKind::any) ? disjunction(args) : conjunction(args);
  }

  // That `formula` held `steps` ago, which is at least its horizon. Arbitrary before that step.
  bdd held(Formula formula, std::int64_t steps) {
    const std::pair key(formula->id, steps);
    if (!held_.contains(key)) held_[key] = compute_held(formula, steps);
    return held_.at(key);
  }

  bdd compute_held(Formula formula, std::int64_t steps) {
    if (formula->is(FormulaKind::leaf)) return delayed(formula->leaf, steps);
    const Formula first = formula->args[0];
    if (formula->is(FormulaKind::next)) return held(first, steps - formula->bound);
    if (formula->is(FormulaKind::within)) {
      return recently(held(first, steps - formula->bound), formula->bound);
    }
    if (formula->is(FormulaKind::throughout)) {
      return !recently(!held(first, steps - formula->bound), formula->bound);
    }
    std::vector<bdd> args;
    for (const Formula arg : formula->args) args.push_back(held(arg, steps));
    return formula->is(FormulaKind::all) ? conjunction(args) : disjunction(args);
  }

  // That `condition` holds in this step or in one of the `steps` before.
  bdd recently(const bdd& condition, std::int64_t steps) {
    const Counter counter = registers_.add_counter(steps);
    registers_.drive(counter, condition);
    return condition | counter.running();
  }

  bdd delayed(bdd condition, std::int64_t steps) {
    if (is_constant(condition)) return condition;
    check_latch_count(steps);
    for (; steps > 0; --steps) {
      const std::vector<int> support = support_of(condition);
      if (!by_signal_ && support.size() > 1) {
        condition = registers_.yesterday(condition);
        continue;
      }
      for (const int variable : support) {
        previous_.set(variable, registers_.yesterday(bdd_ithvar(variable)));
      }
      condition = previous_(condition);
    }
    return condition;
  }

  Formulas& f_;
  Registers& registers_;
  bool by_signal_;
  bool prompt_;
  FormulaMap<Formula> done_[2];
  std::map<std::pair<int, std::int64_t>, bdd> held_;
  std::vector<Formula> relations_;
  Substitution previous_;
};

}  // namespace

std::vector<Formula> with_hindsight(const std::vector<Formula>& roots, Formulas& formulas,
                                    Registers& registers, StepMemory memory, bool prompt) {
  // The trial's latches must not stand in for those of the signals.
  Registers trial = registers;
  Pastifier hindsight(formulas, trial, memory == StepMemory::signals, prompt);
  std::vector<Formula> rewritten;
  for (const Formula root : roots) rewritten.push_back(hindsight.rewrite(root, true));
  if (memory == StepMemory::fewest_latches && hindsight.signals_are_fewer()) {
    return with_hindsight(roots, formulas, registers, StepMemory::signals, prompt);
  }
  registers = std::move(trial);
  return rewritten;
}

}  // namespace stator::game
