#include "synth/game/formula.h"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "logic/bdd/diagrams.h"

namespace stator::game {
namespace {

void classify(FormulaNode& node) {
  constexpr std::int64_t farthest = std::int64_t{1} << 61;
  for (const Formula arg : node.args) {
    node.has_until |= arg->has_until;
    node.has_unless |= arg->has_unless;
    node.recurrence &= arg->recurrence;
    node.persistence &= arg->persistence;
    node.horizon = std::max(node.horizon, arg->horizon);
  }
  node.horizon = std::min(farthest, node.horizon + std::min(farthest, node.bound));
  if (node.is(FormulaKind::until)) {
    node.has_until = true;
    node.recurrence &= !node.has_unless;
  } else if (node.is(FormulaKind::unless)) {
    node.has_unless = true;
    node.persistence &= !node.has_until;
  }
}

bool cover_every_step(Formula a, Formula b) {
  return a->is(FormulaKind::leaf) && b->is(FormulaKind::leaf) && is_true(a->leaf | b->leaf);
}

bool is_short(Formula formula) {
  constexpr std::int64_t few_steps = 4;
  return formula->is_bounded() && formula->horizon <= few_steps;
}

}  // namespace

Formula Formulas::intern(FormulaNode node) {
  std::vector<int> operands{node.leaf.id()};
  for (const Formula arg : node.args) operands.push_back(arg->id);
  Formula& known = interned_[{node.kind, node.bound, node.weak, std::move(operands)}];
  if (known == nullptr) {
    node.id = static_cast<int>(nodes_.size());
    classify(node);
    known = &nodes_.emplace_back(std::move(node));
  }
  return known;
}

Formula Formulas::leaf(const bdd& condition) { return intern({.leaf = condition}); }

// Joins the leaves, the short formulas behind equal `next`s, and the windows over one formula.
std::vector<Formula> Formulas::merge_alike(FormulaKind kind, const std::vector<Formula>& args) {
  const bool is_all = kind == FormulaKind::all;
  std::vector<Formula> merged;
  std::vector<bdd> leaves;
  std::map<std::int64_t, std::vector<Formula>> nexts;
  std::map<std::pair<FormulaKind, int>, Formula> windows;
  for (const Formula arg : args) {
    if (arg->is(FormulaKind::leaf)) {
      leaves.push_back(arg->leaf);
    } else if (arg->is(FormulaKind::next) && is_short(arg->args[0])) {
      nexts[arg->bound].push_back(arg);
    } else if (arg->is(FormulaKind::within) || arg->is(FormulaKind::throughout)) {
      Formula& kept = windows.emplace(std::pair(arg->kind, arg->args[0]->id), arg).first->second;
      if ((arg->bound < kept->bound) == (arg->is(FormulaKind::within) == is_all)) kept = arg;
    } else {
      merged.push_back(arg);
    }
  }
  for (const auto& [steps, group] : nexts) {
    std::vector<Formula> later;
    bool weak = is_all;
    for (const Formula member : group) {
      later.push_back(member->args[0]);
      weak = is_all ? weak && member->weak : weak || member->weak;
    }
    const Formula joined = group.size() == 1 ? group[0] : next(junction(kind, later), steps, weak);
    joined->is(FormulaKind::leaf) ? leaves.push_back(joined->leaf) : merged.push_back(joined);
  }
  for (const auto& entry : windows) merged.push_back(entry.second);
  merged.push_back(leaf(is_all ? conjunction(leaves) : disjunction(leaves)));
  return merged;
}

Formula Formulas::junction(FormulaKind kind, const std::vector<Formula>& args) {
  if (args.size() == 1) return args[0];
  const bool neutral = kind == FormulaKind::all;
  std::vector<Formula> flat;
  for (const Formula arg : args) {
    if (arg->is(kind)) flat.insert(flat.end(), arg->args.begin(), arg->args.end());
    if (!arg->is(kind)) flat.push_back(arg);
  }
  flat = merge_alike(kind, flat);
  if (flat.size() == 1 || flat.back()->is_constant(!neutral)) return flat.back();
  if (flat.back()->is_constant(neutral)) flat.pop_back();
  std::sort(flat.begin(), flat.end(), ByCreation());
  flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
  return flat.size() == 1 ? flat[0] : intern({kind, flat});
}

Formula Formulas::next(Formula a, std::int64_t steps, bool weak) {
  weak &= finite_;
  if (steps == 0 || a->is_constant(weak)) return a;
  if (!finite_ && (a->is_constant(true) || a->is_limit())) return a;
  if (a->is(FormulaKind::next) && a->weak == weak) return next(a->args[0], steps + a->bound, weak);
  return intern({FormulaKind::next, {a}, steps, weak});
}

Formula Formulas::window(FormulaKind kind, Formula a, std::int64_t bound) {
  if (bound == 0 || a->is_constant(true) || a->is_constant(false)) return a;
  if (a->is(kind)) return window(kind, a->args[0], bound + a->bound);
  if (!finite_ && a->is(FormulaKind::next)) return next(window(kind, a->args[0], bound), a->bound);
  return intern({kind, {a}, bound});
}

// On a finite trace, this is what both G F and F G say.
Formula Formulas::in_last_step(Formula formula) {
  return always(any({next(constant(true), 1), leaf(at_end(formula))}));
}

Formula Formulas::until(Formula a, Formula b) {
  if (b->is_constant(true) || b->is_constant(false) || a->is_constant(false) || a == b) return b;
  if (cover_every_step(a, b)) a = constant(true);
  if (b->is_limit()) return b;
  if (a->is_constant(true)) {
    if (b->is(FormulaKind::until)) return eventually(b->args[1]);
    if (b->is(FormulaKind::within)) return eventually(b->args[0]);
    if (finite_ && b->is_always()) return in_last_step(b);
    if (!finite_ && b->is(FormulaKind::next)) return next(eventually(b->args[0]), b->bound);
  }
  return intern({FormulaKind::until, {a, b}});
}

Formula Formulas::unless(Formula a, Formula b) {
  if (a->is_constant(true) || b->is_constant(true) || cover_every_step(a, b)) return constant(true);
  if (a->is_constant(false) || a == b) return b;
  if (b->is_constant(false)) {
    if (a->is_always() || a->is_limit()) return a;
    if (a->is(FormulaKind::throughout)) return always(a->args[0]);
    if (finite_ && a->is_eventually()) return in_last_step(a);
    if (!finite_ && a->is(FormulaKind::next)) return next(always(a->args[0]), a->bound);
  }
  return intern({FormulaKind::unless, {a, b}});
}

Formula Formulas::negate(Formula formula) {
  if (const auto known = negations_.find(formula); known != negations_.end()) return known->second;
  std::vector<Formula> args;
  for (const Formula arg : formula->args) args.push_back(negate(arg));
  const std::int64_t bound = formula->bound;
  Formula result = nullptr;
  switch (formula->kind) {
    case FormulaKind::leaf: result = leaf(!formula->leaf); break;
    case FormulaKind::all: result = any(args); break;
    case FormulaKind::any: result = all(args); break;
    case FormulaKind::next: result = next(args[0], bound, !formula->weak); break;
    case FormulaKind::within: result = window(FormulaKind::throughout, args[0], bound); break;
    case FormulaKind::throughout: result = window(FormulaKind::within, args[0], bound); break;
    case FormulaKind::until: result = unless(args[1], all(args)); break;
    case FormulaKind::unless: result = until(args[1], all(args)); break;
  }
  // Only where the classes mirror each other: simplification may have gone further on one side.
  if (result->has_until == formula->has_unless && result->has_unless == formula->has_until &&
      result->recurrence == formula->persistence && result->persistence == formula->recurrence &&
      result->is_limit() == formula->is_limit() && result->args.size() == args.size()) {
    negations_.emplace(result, formula);
  }
  return negations_[formula] = result;
}

Formula Formulas::map(Formula formula, const std::function<Formula(Formula)>& image) {
  std::vector<Formula> args;
  for (const Formula arg : formula->args) args.push_back(image(arg));
  if (args == formula->args) return formula;
  switch (formula->kind) {
    case FormulaKind::next: return next(args[0], formula->bound, formula->weak);
    case FormulaKind::within:
    case FormulaKind::throughout: return window(formula->kind, args[0], formula->bound);
    case FormulaKind::until: return until(args[0], args[1]);
    case FormulaKind::unless: return unless(args[0], args[1]);
    default: return junction(formula->kind, args);
  }
}

std::vector<Formula> Formulas::conjuncts(Formula formula) {
  if (formula->is_constant(true)) return {};
  std::vector<Formula> parts;
  if (formula->is(FormulaKind::all)) {
    parts = formula->args;
  } else if (formula->is_always() || (formula->is(FormulaKind::next) && !is_short(formula))) {
    const std::vector<Formula> inner = conjuncts(formula->args[0]);
    if (inner.size() <= 1) return {formula};
    for (const Formula part : inner) {
      parts.push_back(formula->is_always() ? always(part)
                                           : next(part, formula->bound, formula->weak));
    }
  } else {
    return {formula};
  }
  std::vector<Formula> split;
  for (const Formula part : parts) {
    const std::vector<Formula> finer = conjuncts(part);
    split.insert(split.end(), finer.begin(), finer.end());
  }
  return split;
}

bdd Formulas::at_end(Formula formula) {
  if (formula->is(FormulaKind::leaf)) return formula->leaf;
  if (formula->is(FormulaKind::next)) return formula->weak ? bddtrue : bddfalse;
  if (const auto known = ends_.find(formula); known != ends_.end()) return known->second;
  std::vector<bdd> args;
  for (const Formula arg : formula->args) args.push_back(at_end(arg));
  if (formula->is(FormulaKind::until)) args.erase(args.begin());
  return ends_[formula] = formula->is(FormulaKind::all) ? conjunction(args) : disjunction(args);
}

Formula Formulas::from_operator(Ltl formula, const std::vector<Formula>& args) {
  const std::int64_t length = formula.to() - formula.from();
  switch (formula.op()) {
    case LtlOp::not_: return negate(args[0]);
    case LtlOp::and_: return all(args);
    case LtlOp::or_: return any(args);
    case LtlOp::iff: return all({any({negate(args[0]), args[1]}), any({args[0], negate(args[1])})});
    case LtlOp::next: return next(args[0], 1);
    case LtlOp::weak_next: return next(args[0], 1, true);
    case LtlOp::eventually: return eventually(args[0]);
    case LtlOp::always: return always(args[0]);
    case LtlOp::until: return until(args[0], args[1]);
    case LtlOp::weak_until: return unless(args[0], args[1]);
    case LtlOp::release: return unless(args[1], all(args));
    case LtlOp::eventually_within:
      return next(window(FormulaKind::within, args[0], length), formula.from());
    case LtlOp::always_within:
      return next(window(FormulaKind::throughout, args[0], length), formula.from(), true);
    default: return constant(formula.op() == LtlOp::true_);
  }
}

std::vector<Formula> Formulas::from_ltl(const std::vector<Ltl>& formulas,
                                        const std::vector<int>& variables) {
  std::unordered_map<Ltl, Formula> image;
  for (const Ltl formula : subformulas(formulas)) {
    std::vector<Formula> args;
    for (const Ltl arg : formula.args()) args.push_back(image.at(arg));
    const bool over_leaves =
        args.size() == 2 && args[0]->is(FormulaKind::leaf) && args[1]->is(FormulaKind::leaf);
    if (formula.op() == LtlOp::signal) {
      image[formula] = leaf(bdd_ithvar(variables.at(formula.signal())));
    } else if (formula.op() == LtlOp::iff && over_leaves) {
      image[formula] = leaf(bdd_biimp(args[0]->leaf, args[1]->leaf));
    } else {
      image[formula] = from_operator(formula, args);
    }
  }
  std::vector<Formula> result;
  for (const Ltl formula : formulas) result.push_back(image.at(formula));
  return result;
}

std::vector<Formula> subformulas(Formula formula) {
  std::vector<Formula> order;
  std::set<Formula, ByCreation> waiting{formula};
  while (!waiting.empty()) {
    order.push_back(waiting.extract(std::prev(waiting.end())).value());
    waiting.insert(order.back()->args.begin(), order.back()->args.end());
  }
  return order;
}

}  // namespace stator::game
