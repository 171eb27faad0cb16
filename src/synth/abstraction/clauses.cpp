#include "synth/abstraction/clauses.h"

#include <algorithm>
#include <unordered_set>

#include "synth/abstraction/partition.h"

namespace stator::abstraction {

using game::Ltl;
using game::LtlOp;
using theory::Term;
using theory::Terms;

namespace {

bool is_connective(const spec::Expr& expr) {
  using spec::Op;
  return expr.op == Op::not_ || expr.op == Op::and_ || expr.op == Op::or_ ||
         expr.op == Op::implies || expr.op == Op::iff;
}

LtlOp ltl_operator(spec::Op op) {
  using spec::Op;
  switch (op) {
    case Op::not_: return LtlOp::not_;
    case Op::and_: return LtlOp::and_;
    case Op::or_: return LtlOp::or_;
    case Op::iff:
    case Op::equal: return LtlOp::iff;
    case Op::next: return LtlOp::next;
    case Op::weak_next: return LtlOp::weak_next;
    case Op::eventually: return LtlOp::eventually;
    case Op::always: return LtlOp::always;
    case Op::until: return LtlOp::until;
    case Op::weak_until: return LtlOp::weak_until;
    case Op::release: return LtlOp::release;
    case Op::eventually_within: return LtlOp::eventually_within;
    case Op::always_within: return LtlOp::always_within;
    case Op::yesterday: return LtlOp::yesterday;
    case Op::once: return LtlOp::once;
    case Op::historically: return LtlOp::historically;
    case Op::since: return LtlOp::since;
    default: throw Error(Status::failure, "internal error: arithmetic over a temporal formula");
  }
}

// Keeps a list small when one `define` is conjoined many times over.
void append_new(std::vector<Ltl>& list, std::unordered_set<Ltl>& seen,
                const std::vector<Ltl>& more) {
  for (const Ltl formula : more) {
    if (seen.insert(formula).second) list.push_back(formula);
  }
}

}  // namespace

Ltl SignalTable::signal(Term formula) {
  if (formula.is_constant()) return game::ltl_constant(formula.is_true());
  if (formula.op() == theory::Op::not_) return !signal(formula.args()[0]);
  const auto [entry, is_new] = indices_.emplace(formula, static_cast<int>(terms_.size()));
  if (is_new) terms_.push_back(formula);
  return game::ltl_signal(entry->second);
}

Ltl SignalRewriter::operator()(Ltl formula) {
  if (formula.op() == LtlOp::signal) return replace_(formula.signal());
  if (formula.args().empty()) return formula;
  if (const auto found = known_.find(formula); found != known_.end()) return found->second;
  std::vector<Ltl> args;
  for (const Ltl arg : formula.args()) args.push_back((*this)(arg));
  return known_[formula] = make_ltl(formula.op(), args, formula.from(), formula.to());
}

std::vector<int> signals_of(Ltl formula) {
  std::vector<int> signals;
  std::unordered_set<Ltl> seen;
  for (std::vector<Ltl> open = {formula}; !open.empty();) {
    const Ltl node = open.back();
    open.pop_back();
    if (!seen.insert(node).second) continue;
    if (node.op() == LtlOp::signal) signals.push_back(node.signal());
    open.insert(open.end(), node.args().rbegin(), node.args().rend());
  }
  return signals;
}

Clauses::Clauses(Lowering& lowering)
    : lowering_(lowering),
      is_boolean_(std::all_of(lowering.variables().begin(), lowering.variables().end(),
                              [](Term v) { return v.sort() == theory::Sort::boolean; })) {
  assumptions_ = read(lowering.spec().assumptions);
  guarantees_ = read(lowering.spec().guarantees);
}

std::vector<Clause> Clauses::read(const std::vector<spec::Requirement>& requirements) {
  std::vector<Clause> clauses;
  for (const spec::Requirement& requirement : requirements) {
    const spec::Expr& expr = *requirement.formula;
    for (const Ltl formula : is_boolean_ ? Formulas{whole(expr)} : split(expr, true)) {
      Terms variables;
      for (const int leaf : signals_of(formula)) {
        for (const Term read : lowering_.dependencies(leaves()[leaf])) variables.push_back(read);
      }
      clauses.push_back({formula, requirement.label, distinct(variables), outputs_of(formula)});
    }
  }
  return clauses;
}

Terms Clauses::outputs_of(Ltl formula) const {
  Terms outputs;
  for (const int leaf : signals_of(formula)) {
    for (const Term read : lowering_.dependencies(leaves()[leaf])) {
      if (lowering_.is_output(read)) outputs.push_back(read);
    }
  }
  return distinct(outputs);
}

Ltl Clauses::whole(const spec::Expr& expr) {
  if (const auto known = translated_.find(&expr); known != translated_.end()) return known->second;
  const bool descends = expr.is_temporal || (is_boolean_ && is_connective(expr));
  const Ltl result = descends ? translate(expr) : table_.signal(lowering_.term(expr));
  return translated_[&expr] = result;
}

Ltl Clauses::translate(const spec::Expr& expr) {
  Formulas a;
  for (const spec::ExprPtr& arg : expr.args) a.push_back(whole(*arg));
  switch (expr.op) {
    case spec::Op::implies: return (!a[0]) | a[1];
    case spec::Op::not_equal: return !make_ltl(LtlOp::iff, a);
    case spec::Op::conditional: return ((!a[0]) | a[1]) & (a[0] | a[2]);
    default: return make_ltl(ltl_operator(expr.op), a, expr.from, expr.to);
  }
}

// Formulas whose conjunction is `expr`, or its negation unless `holds`.
Clauses::Formulas Clauses::split(const spec::Expr& expr, bool holds) {
  if (const auto known = split_.find({&expr, holds}); known != split_.end()) return known->second;
  Formulas result;
  if (expr.is_temporal) {
    result = split_temporal(expr, holds);
  } else {
    result = split_term(holds ? lowering_.term(expr) : negation(lowering_.term(expr)));
  }
  return split_[{&expr, holds}] = result;
}

Clauses::Formulas Clauses::split_temporal(const spec::Expr& expr, bool holds) {
  using spec::Op;
  if (expr.op == Op::not_) return split(*expr.args[0], !holds);
  if (expr.op == Op::and_ || expr.op == Op::or_ || expr.op == Op::implies) {
    std::vector<std::pair<const spec::Expr*, bool>> parts;
    for (const spec::ExprPtr& arg : expr.args) parts.emplace_back(arg.get(), holds);
    if (expr.op == Op::implies) parts[0].second = !holds;
    if ((expr.op == Op::and_) != holds) return split_disjunction(parts);
    Formulas result;
    std::unordered_set<Ltl> seen;
    for (const auto& [part, sign] : parts) append_new(result, seen, split(*part, sign));
    return result;
  }
  const bool distributes = expr.op == Op::always || expr.op == Op::always_within ||
                           expr.op == Op::next || expr.op == Op::weak_next;
  if (!holds || !distributes) return {holds ? whole(expr) : !whole(expr)};
  Formulas result = split(*expr.args[0], true);
  for (Ltl& part : result) part = make_ltl(ltl_operator(expr.op), {part}, expr.from, expr.to);
  return result;
}

// Distributes over the one disjunct that is temporal, or else the one that reads outputs.
Clauses::Formulas Clauses::split_disjunction(
    const std::vector<std::pair<const spec::Expr*, bool>>& parts) {
  Formulas disjuncts;
  std::vector<std::size_t> temporal;
  std::vector<std::size_t> controlled;
  for (const auto& [part, sign] : parts) {
    if (part->is_temporal) temporal.push_back(disjuncts.size());
    if (!outputs_of(whole(*part)).empty()) controlled.push_back(disjuncts.size());
    disjuncts.push_back(sign ? whole(*part) : !whole(*part));
  }
  if (temporal.size() != 1 && controlled.size() != 1) return {make_ltl(LtlOp::or_, disjuncts)};
  const std::size_t chosen = temporal.size() == 1 ? temporal[0] : controlled[0];
  Ltl rest = game::ltl_constant(false);
  for (std::size_t i = 0; i < disjuncts.size(); ++i) {
    if (i != chosen) rest = either(rest, disjuncts[i]);
  }
  Formulas result = split(*parts[chosen].first, parts[chosen].second);
  for (Ltl& part : result) part = either(rest, part);
  return result;
}

// Separates conjuncts that share no output, under a guard over inputs too.
Clauses::Formulas Clauses::split_term(Term formula) {
  Terms guards;
  Terms bodies;
  for (const Term part : formula.op() == theory::Op::or_ ? formula.args() : Terms{formula}) {
    (outputs_of(table_.signal(part)).empty() ? guards : bodies).push_back(part);
  }
  if (formula.op() == theory::Op::and_) {
    guards.clear();
    bodies = {formula};
  }
  if (bodies.size() != 1 || bodies[0].op() != theory::Op::and_) return {table_.signal(formula)};
  const Terms& conjuncts = bodies[0].args();
  std::vector<Terms> outputs;
  for (const Term part : conjuncts) outputs.push_back(outputs_of(table_.signal(part)));
  Formulas result;
  for (const std::vector<std::size_t>& members : connected(outputs)) {
    Terms together;
    for (const std::size_t i : members) together.push_back(conjuncts[i]);
    result.push_back(
        table_.signal(theory::disjunction({disjunction(guards), conjunction(together)})));
  }
  return result;
}

// A disjunction, which is one leaf if both sides are leaves.
Ltl Clauses::either(Ltl a, Ltl b) {
  const auto leaf = [&](Ltl formula) {
    const bool negated = formula.op() == LtlOp::not_;
    const Ltl inner = negated ? formula.args()[0] : formula;
    if (inner.op() != LtlOp::signal) return Term();
    return negated ? negation(leaves()[inner.signal()]) : leaves()[inner.signal()];
  };
  const Term left = leaf(a);
  const Term right = leaf(b);
  return left && right ? table_.signal(theory::disjunction({left, right})) : a | b;
}

}  // namespace stator::abstraction
