#include "synth/explain/obligations.h"

#include <algorithm>
#include <functional>

#include "logic/theory/walk.h"
#include "synth/explain/formulas.h"

namespace stator::explain {

using theory::Term;

// One step: each formula becomes a term over the open values and the next step's obligations.
class Obligations::Unfolding {
 public:
  Unfolding(Obligations& owner, const State& state, theory::Substitution values)
      : owner_(owner), state_(state), values_(std::move(values)) {
    values_.insert(state.memory.begin(), state.memory.end());
  }

  Term value(Term term) const { return substitute(term, values_); }

  // From obligations on this step to obligations on the next.
  Term progress(Term owed) {
    theory::Substitution unfolded;
    for (const Term variable : variables_of(owed)) {
      const auto found = owner_.promises_.find(variable);
      if (found == owner_.promises_.end()) continue;
      const Promise promise = found->second;
      unfolded[variable] = promise.age > 0 ? window(*promise.expr, promise.age_after(state_.steps))
                                           : now(*promise.expr);
    }
    return substitute(owed, unfolded);
  }

  Term now(const spec::Expr& expr) {
    if (const auto known = known_.find(&expr); known != known_.end()) return known->second;
    const Term term = expr.is_temporal ? temporal(expr) : value(owner_.lowering_.term(expr));
    return known_[&expr] = term;
  }

 private:
  Term later(const spec::Expr& expr, bool is_strong, std::int64_t age = 0) {
    if (age < 2) return owner_.variable_for({&expr, age, is_strong});
    return owner_.variable_for({&expr, 2, is_strong, false, state_.steps + 1 - age});
  }

  Term before(const spec::Expr& expr, bool at_first) {
    const auto stored = state_.past.find(&expr);
    return stored == state_.past.end() ? theory::truth(at_first) : progress(stored->second);
  }

  Term window(const spec::Expr& expr, std::int64_t age) {
    if (age == expr.to) return now(*expr.args[0]);
    const bool is_strong = expr.op == spec::Op::eventually_within;
    const Term rest = later(expr, is_strong, age + 1);
    if (age < expr.from) return rest;
    const theory::Terms both = {now(*expr.args[0]), rest};
    return is_strong ? disjunction(both) : conjunction(both);
  }

  Term temporal(const spec::Expr& expr) {
    using spec::Op;
    using theory::conjunction, theory::disjunction;
    if (expr.op == Op::next || expr.op == Op::weak_next) {
      return owner_.variable_for({expr.args[0].get(), 0, expr.op == Op::next, true});
    }
    if (expr.op == Op::eventually_within || expr.op == Op::always_within) return window(expr, 0);
    theory::Terms a;
    for (const spec::ExprPtr& arg : expr.args) a.push_back(now(*arg));
    switch (expr.op) {
      case Op::not_: return negation(a[0]);
      case Op::and_: return conjunction(a);
      case Op::or_: return disjunction(a);
      case Op::implies: return implies(a[0], a[1]);
      case Op::iff: return iff(a[0], a[1]);
      case Op::eventually: return disjunction({a[0], later(expr, true)});
      case Op::always: return conjunction({a[0], later(expr, false)});
      case Op::until:
      case Op::weak_until:
        return disjunction({a[1], conjunction({a[0], later(expr, expr.op == Op::until)})});
      case Op::release: return conjunction({a[1], disjunction({a[0], later(expr, false)})});
      case Op::yesterday: return before(expr, false);
      case Op::once: return disjunction({a[0], before(expr, false)});
      case Op::historically: return conjunction({a[0], before(expr, true)});
      case Op::since: return disjunction({a[1], conjunction({a[0], before(expr, false)})});
      default: throw Error(Status::failure, "internal error: a temporal formula inside a term");
    }
  }

  Obligations& owner_;
  const State& state_;
  theory::Substitution values_;
  std::unordered_map<const spec::Expr*, Term> known_;
};

Obligations::Obligations(const spec::Spec& spec) : spec_(spec), lowering_(spec) {
  walk(formulas_of(spec.guarantees), [&](const spec::ExprPtr& expr) {
    if (expr->op >= spec::Op::yesterday) past_operators_.push_back(expr.get());
    if (!expr->is_temporal) lowering_.term(*expr);  // which creates the memory
    return expr->is_temporal;
  });
}

Term Obligations::variable_for(const Promise& promise) {
  Term& variable = variables_[promise];
  if (!variable) {
    variable = theory::fresh_variable(theory::Sort::boolean);
    promises_[variable] = promise;
  }
  return variable;
}

Obligations::State Obligations::start() {
  State state;
  for (const spec::Requirement& guarantee : spec_.guarantees) {
    state.owed.push_back(variable_for({guarantee.formula.get(), 0, true, true}));
  }
  for (const abstraction::Memory& memory : lowering_.memory()) {
    state.memory[memory.variable] = abstraction::constant_like(memory.variable, memory.initial);
  }
  return state;
}

Obligations::State Obligations::step(const State& state, const theory::Substitution& values) {
  Unfolding unfolding(*this, state, values);
  State next{.steps = state.steps + 1};
  for (const Term owed : state.owed) {
    next.owed.push_back(without_subsumed(unfolding.progress(owed), next.steps));
  }
  for (const spec::Expr* past : past_operators_) {
    next.past[past] = unfolding.now(past->op == spec::Op::yesterday ? *past->args[0] : *past);
  }
  for (const abstraction::Memory& memory : lowering_.memory()) {
    next.memory[memory.variable] = unfolding.value(memory.next);
  }
  return next;
}

// Of the open windows of one operator, the oldest deadline and the newest G[..] imply the others.
Term Obligations::without_subsumed(Term owed, std::int64_t steps) const {
  if (owed.op() != theory::Op::and_) return owed;
  theory::Terms kept;
  std::map<const spec::Expr*, Term> strongest;
  for (const Term part : owed.args()) {
    const auto found = promises_.find(part);
    const Promise promise = found == promises_.end() ? Promise() : found->second;
    if (promise.age == 0 || promise.age_after(steps) < promise.expr->from) {
      kept.push_back(part);
      continue;
    }
    Term& best = strongest.try_emplace(promise.expr, part).first->second;
    const bool is_older = promise.age_after(steps) > promises_.at(best).age_after(steps);
    if (is_older == promise.is_strong) best = part;
  }
  for (const auto& [expr, part] : strongest) kept.push_back(part);
  return conjunction(kept);
}

std::int64_t Obligations::idle_steps(const State& before, const State& after) const {
  if (before.owed != after.owed || before.memory != after.memory || before.past != after.past) {
    return 0;
  }
  theory::Terms terms = after.owed;
  for (const auto& [expr, term] : after.past) terms.push_back(term);
  std::int64_t idle = for_ever;
  for (const Term variable : theory::variables_in(terms)) {
    const auto found = promises_.find(variable);
    if (found == promises_.end() || found->second.age < 2) continue;
    const std::int64_t age = found->second.age_after(before.steps);
    for (const std::int64_t bound : {found->second.expr->from, found->second.expr->to}) {
      if (age <= bound) idle = std::min(idle, bound - age - 2);
    }
  }
  return std::max<std::int64_t>(idle, 0);
}

Term Obligations::least_demand(Term owed) { return demand(owed, false, 0); }

Term Obligations::eager_demand(Term owed, std::int64_t steps) { return demand(owed, true, steps); }

// Gives each occurrence of an obligation the value that helps, unless it is one to be hurried.
Term Obligations::demand(Term owed, bool is_eager, std::int64_t steps) {
  theory::Terms promised;
  for (const Term variable : variables_of(owed)) {
    if (promises_.contains(variable)) promised.push_back(variable);
  }
  theory::Dependence reads_promise(promised);
  std::map<std::pair<Term, bool>, Term> known;
  const std::function<Term(Term, bool)> bound = [&](Term term, bool wanted) -> Term {
    if (!reads_promise(term)) return wanted ? term : negation(term);
    if (const auto found = known.find({term, wanted}); found != known.end()) return found->second;
    const theory::Terms& args = term.args();
    Term result;
    if (term.op() == theory::Op::variable) {
      const Promise& promise = promises_.at(term);
      const bool can_hurry =
          spec_.finite || (!promise.is_fresh && promise.age_after(steps) >= promise.expr->from);
      result = theory::truth(!(is_eager && can_hurry && promise.is_strong == wanted));
    } else if (term.op() == theory::Op::not_) {
      result = bound(args[0], !wanted);
    } else if (term.op() == theory::Op::iff || term.op() == theory::Op::ite) {
      const Term otherwise =
          term.op() == theory::Op::iff ? bound(args[1], !wanted) : bound(args[2], wanted);
      result =
          theory::disjunction({theory::conjunction({bound(args[0], true), bound(args[1], wanted)}),
                               theory::conjunction({bound(args[0], false), otherwise})});
    } else {
      theory::Terms parts;
      for (const Term arg : args) parts.push_back(bound(arg, wanted));
      result = (term.op() == theory::Op::and_) == wanted ? conjunction(parts) : disjunction(parts);
    }
    return known[{term, wanted}] = result;
  };
  return bound(owed, true);
}

}  // namespace stator::explain
