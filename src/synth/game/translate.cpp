// The recurrence formulas of a conjunction share one tracker. A persistence formula is the negation
// of a tracker, and the normal form brings everything else to these two cases. Where a formula and
// its negation both qualify, the one with fewer clauses is tracked.
#include "synth/game/translate.h"

#include <algorithm>

#include "logic/bdd/diagrams.h"
#include "synth/game/normal_form.h"

namespace stator::game {

Condition Translator::all(const std::vector<Condition>& parts) {
  std::vector<Condition> flat;
  for (const Condition part : parts) {
    if (part == (truth ^ 1)) return part;
    const ConditionNode& node = nodes_[part / 2];
    if (part % 2 == 0 && node.kind == ConditionNode::Kind::all) {
      flat.insert(flat.end(), node.parts.begin(), node.parts.end());
    } else {
      flat.push_back(part);
    }
  }
  std::sort(flat.begin(), flat.end());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  if (flat.size() <= 1) return flat.empty() ? truth : flat[0];
  nodes_.push_back({ConditionNode::Kind::all, flat});
  return 2 * (nodes_.size() - 1);
}

Condition Translator::any(std::vector<Condition> parts) {
  for (Condition& part : parts) part ^= 1;
  return all(parts) ^ 1;
}

Condition Translator::leaf(ConditionNode::Kind kind, const bdd& set) {
  if (is_constant(set)) return is_true(set) ? truth : truth ^ 1;
  nodes_.push_back({kind, {}, set});
  return 2 * (nodes_.size() - 1);
}

Condition Translator::tracked(const std::vector<Formula>& conjuncts, bool until_done) {
  std::pair<std::vector<int>, bool> key{{}, until_done};
  for (const Formula conjunct : conjuncts) key.first.push_back(conjunct->id);
  if (const auto known = tracked_.find(key); known != tracked_.end()) return known->second;

  const auto clauses = finder_.explore(conjuncts, most_latches + conjuncts.size());
  if (!clauses) check_latch_count(most_latches + 1);
  const Tracker tracker = track(*clauses, formulas_, registers_, until_done);
  const auto kind = formulas_.finite() ? ConditionNode::Kind::ends : ConditionNode::Kind::settles;
  std::vector<Condition> parts{leaf(kind, !registers_.flag(tracker.violations))};
  for (const bdd& unmet : tracker.unmet) parts.push_back(leaf(kind, !unmet));
  parts.push_back(leaf(kind, !disjunction(tracker.unsettled)));
  for (const bdd& goal : tracker.goals) parts.push_back(leaf(ConditionNode::Kind::recurs, goal));
  return tracked_[key] = all(parts);
}

// Explores both under a growing limit, so that the larger is never built.
bool Translator::has_fewer_clauses(Formula formula, Formula other) {
  for (std::size_t limit = 16; limit <= most_latches; limit *= 4) {
    if (const auto others = finder_.explore({other}, limit)) {
      return others->size() > 2 && finder_.explore({formula}, others->size() - 2).has_value();
    }
    if (finder_.explore({formula}, limit)) return true;
  }
  return false;
}

Condition Translator::translate_disjunction(Formula formula, Formula negation) {
  if (formula->has_until || formulas_.finite()) return translate(negation) ^ 1;
  std::vector<Condition> alternatives;
  for (const Formula part : formulas_.conjuncts(negation)) {
    alternatives.push_back(translate(formulas_.negate(part)));
  }
  return any(alternatives);
}

// G (f || G a || G b) is G (f || G a) || G (f || G b), since what holds when f first fails holds
// from then on. The left side has a clause for each subset of such alternatives.
std::optional<Condition> Translator::translate_by_cases(Formula formula) {
  if (!formula->is_always() || !formula->args[0]->is(FormulaKind::any)) return std::nullopt;
  std::vector<Formula> lasting;
  std::vector<Formula> others;
  for (const Formula part : formula->args[0]->args) {
    (part->is_always() ? lasting : others).push_back(part);
  }
  if (lasting.size() < 3) return std::nullopt;
  std::vector<Condition> cases;
  for (const Formula alternative : lasting) {
    cases.push_back(
        translate(formulas_.always(formulas_.any({formulas_.any(others), alternative}))));
  }
  return any(cases);
}

// Nothing, if the conjunct is best tracked together with the others.
std::optional<Condition> Translator::translate_apart(Formula conjunct) {
  if (conjunct->is(FormulaKind::leaf)) return std::nullopt;
  if (conjunct->is_infinitely_often() && conjunct->args[0]->args[1]->is(FormulaKind::leaf)) {
    return leaf(ConditionNode::Kind::recurs, conjunct->args[0]->args[1]->leaf);
  }
  const bool finite = formulas_.finite();
  const Formula negation = formulas_.negate(conjunct);
  if (const auto cases = translate_by_cases(conjunct)) return cases;
  if (const auto cases = translate_by_cases(negation)) return *cases ^ 1;
  if (conjunct->is(FormulaKind::any)) {
    if (!negation->is(FormulaKind::all)) return translate(negation) ^ 1;
    const bool is_guarded =
        conjunct->args.size() == 2 && !conjunct->has_until &&
        (conjunct->args[0]->is(FormulaKind::leaf) || conjunct->args[1]->is(FormulaKind::leaf));
    if (!is_guarded) return translate_disjunction(conjunct, negation);
  }
  const bool direct = finite || conjunct->recurrence;
  const bool negated = finite || negation->recurrence;
  if (!direct && !negated) return translate(normal_form(formulas_, conjunct));
  if (!direct) return translate(negation) ^ 1;
  if (!negated) return std::nullopt;
  // On a tie the safety formula is tracked, so that a formula and its negation share latches.
  if (conjunct->has_until && !conjunct->has_unless) {
    if (has_fewer_clauses(conjunct, negation)) return tracked({conjunct}, !finite);
    return tracked({negation}, false) ^ 1;
  }
  if (!has_fewer_clauses(negation, conjunct)) return std::nullopt;
  return tracked({negation}, !finite && !negation->has_unless) ^ 1;
}

Condition Translator::translate_conjunction(Formula formula) {
  std::vector<Condition> parts;
  std::vector<Formula> together;
  for (const Formula conjunct : formulas_.conjuncts(formula)) {
    const std::optional<Condition> apart = translate_apart(conjunct);
    apart ? parts.push_back(*apart) : together.push_back(conjunct);
  }
  if (!together.empty()) parts.push_back(tracked(together, false));
  return all(parts);
}

Condition Translator::translate(Formula formula) {
  if (formula->is_constant(false)) return truth ^ 1;
  if (const auto known = translated_.find(formula); known != translated_.end()) {
    return known->second;
  }
  return translated_[formula] = translate_conjunction(formula);
}

std::vector<int> Translator::refuting_flags(Condition condition) const {
  const ConditionNode& root = nodes_[condition / 2];
  const bool is_conjunction = condition % 2 == 0 && root.kind == ConditionNode::Kind::all;
  std::vector<int> flags;
  for (const Condition part : is_conjunction ? root.parts : std::vector{condition}) {
    const ConditionNode& node = nodes_[part / 2];
    if (part % 2 != 0 || node.kind != ConditionNode::Kind::settles) continue;
    const int variable = bdd_var(node.set);
    if (node.set == bdd_nithvar(variable) && registers_.at(variable).is_flag &&
        !is_true(registers_.at(variable).terms[0])) {
      flags.push_back(variable);
    }
  }
  return flags;
}

}  // namespace stator::game
