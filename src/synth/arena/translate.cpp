// Each obligation has a formula that says in which steps it is demanded, and passes demands on to
// its operands through the history. No step makes a guess: of several alternatives, the one that is
// settled first is watched, and the others are demanded, in hindsight, once it has failed.
#include "synth/arena/translate.h"

#include <algorithm>

#include "logic/theory/walk.h"
#include "synth/arena/obligation.h"

namespace stator::arena {
namespace {

using theory::conjunction;

// Equivalences between temporal formulas double the demands, so there may be very many.
constexpr int most_demands = 20'000;

// Postponing a window whose body looks ahead delays the judging of that body.
bool has_nested_windows(const Obligation& obligation) {
  const bool is_window = obligation.from < obligation.to;
  return std::any_of(obligation.args.begin(), obligation.args.end(), [&](const ObligationPtr& arg) {
    return is_window ? arg->horizon > 0 : has_nested_windows(*arg);
  });
}

class Translator {
 public:
  Translator(abstraction::Lowering& lowering, std::int64_t longest_shift, Names& names)
      : lowering_(lowering),
        history_(arena_, longest_shift, names, lowering.names()),
        normaliser_(lowering, history_) {}

  Arena run() && {
    const spec::Spec& spec = lowering_.spec();
    for (const Term variable : lowering_.variables()) {
      if (lowering_.is_output(variable)) arena_.outputs.push_back(variable);
    }
    mark_enumerations();
    for (const spec::Requirement& each : spec.guarantees) add(each, true);
    for (const spec::Requirement& each : spec.assumptions) add(each, false);
    for (const spec::Objective& objective : spec.objectives) {
      const Term value = normaliser_.present(*objective.term);
      arena_.objectives.push_back(
          {objective.maximize ? -value : value,
           objective.when ? normaliser_.present(*objective.when) : theory::truth(true),
           objective.within.value_or(0)});
    }
    history_.finish();
    mark_enumerations();
    return std::move(arena_);
  }

 private:
  using Form = Obligation::Form;

  void mark_enumerations() {
    const std::vector<spec::Variable>& declared = lowering_.spec().variables;
    for (std::size_t i = 0; i < declared.size(); ++i) {
      if (!declared[i].type.members.empty())
        arena_.enumerations[lowering_.variables()[i]] = declared[i].type.members;
    }
    for (const Register& stored : arena_.registers) {
      if (arena_.enumerations.contains(stored.next))
        arena_.enumerations[stored.value] = arena_.enumerations[stored.next];
    }
  }

  void add(const spec::Requirement& requirement, bool is_guarantee) {
    history_.label = requirement.label;
    is_guarantee_ = is_guarantee;
    try {
      demand(normaliser_(*requirement.formula, true), history_.first());
    } catch (const OutOfScope& limit) {
      throw OutOfScope{"'" + requirement.label + "' " + limit.reason};
    }
  }

  // One condition for each conjunct, also under a guard.
  void require(Term when, Term formula) {
    if (when.is_false() || formula.is_true()) return;
    if (const Terms parts = conjuncts_of(formula); parts.size() > 1) {
      for (const Term part : parts) require(when, part);
      return;
    }
    if (formula.op() == theory::Op::or_) {
      Terms guards = {when}, bodies;
      for (const Term part : formula.args()) {
        const bool is_body = part.op() == theory::Op::and_;
        (is_body ? bodies : guards).push_back(is_body ? part : negation(part));
      }
      if (bodies.size() == 1) return require(conjunction(guards), bodies[0]);
    }
    (is_guarantee_ ? arena_.guarantees : arena_.assumptions)
        .push_back({implies(when, formula), history_.label});
  }

  void require_often(Term formula) {
    if (formula.is_true()) return;
    (is_guarantee_ ? arena_.goals : arena_.fairness).push_back({formula, history_.label});
  }

  // env_fault must rise in the very step that breaks an assumption.
  void allow_late_verdict() {
    if (!is_guarantee_) throw OutOfScope{"can be broken before its windows end"};
    arena_.sees_breaches_late = true;
  }

  void demand(const ObligationPtr& obligation, Term when) {
    if (when.is_false()) return;
    if (++demands_ > most_demands) throw OutOfScope{"has too many alternatives"};
    switch (obligation->form) {
      case Form::now: return require(when, obligation->term);
      case Form::all:
        for (const ObligationPtr& arg : obligation->args) demand(arg, when);
        return;
      case Form::any: return demand_any(obligation->args, when);
      case Form::throughout:
        return demand(obligation->args[0], inside(when, obligation->from, obligation->to));
      case Form::sometime: return demand_sometime(*obligation, when);
      case Form::until:
      case Form::weak_until: {
        const Term waits = history_.unanswered(when, obligation->term);
        if (obligation->form == Form::until) require_often(negation(waits));
        return demand(obligation->args[0], waits);
      }
    }
  }

  Term inside(Term when, std::int64_t from, std::int64_t to) {
    if (to != for_ever) return history_.window(when, from, to);
    const Term ever = history_.since(theory::truth(true), when);
    if (from <= 1 || ever.is_true()) return history_.window(ever, from, from);
    return conjunction({history_.delayed(ever), negation(history_.recently(negation(ever), from))});
  }

  void demand_sometime(const Obligation& window, Term when) {
    const ObligationPtr& body = window.args[0];
    const std::int64_t lag = body->horizon;
    if (lag == for_ever) throw OutOfScope{"asks that something comes to hold for ever"};
    if (lag > 0) allow_late_verdict();
    const Term answer = normaliser_.postponed(body, lag)->term;
    const std::int64_t opens = window.from + lag;
    const Term request = history_.window(when, opens, opens);
    if (window.to == for_ever) return require_often(negation(history_.unanswered(request, answer)));
    const std::int64_t steps = window.to - window.from;
    require(theory::truth(true), negation(history_.overdue(request, answer, steps, is_guarantee_)));
  }

  void demand_any(std::vector<ObligationPtr> options, Term when) {
    const auto soonest = std::min_element(
        options.begin(), options.end(),
        [](const ObligationPtr& a, const ObligationPtr& b) { return a->horizon < b->horizon; });
    const ObligationPtr watched = *soonest;
    options.erase(soonest);
    if (watched->horizon == for_ever) throw OutOfScope{"has two unbounded alternatives"};
    const Term failed = fails(watched, when);
    const ObligationPtr rest = junction(Form::any, options);
    if (watched->horizon > 0 && has_nested_windows(*rest)) allow_late_verdict();
    demand(normaliser_.postponed(rest, watched->horizon), failed);
  }

  // It was demanded as many steps ago as it looks ahead, and has turned out false.
  Term fails(const ObligationPtr& option, Term when) {
    const std::int64_t steps = option->horizon;
    const bool is_plain = steps == 0 || (option->args.size() == 1 && option->args[0]->horizon == 0);
    if (is_plain && option->form == Form::sometime && option->from <= 1) {
      const Term event = option->args[0]->term, quiet = negation(event);
      const Term begun = option->from == 0 ? conjunction({when, quiet}) : when;
      if (begun == quiet) return negation(history_.recently(event, steps));
      if (!begun.is_true())
        return conjunction({history_.window(begun, steps, steps, quiet), quiet});
    }
    if (!is_plain || (option->form == Form::throughout && option->from < option->to)) {
      allow_late_verdict();
    }
    const Term held = normaliser_.postponed(option, steps)->term;
    return conjunction({history_.window(when, steps, steps), negation(held)});
  }

  abstraction::Lowering& lowering_;
  Arena arena_;
  History history_;
  Normaliser normaliser_;
  bool is_guarantee_ = true;
  int demands_ = 0;
};

}  // namespace

Arena translate(abstraction::Lowering& lowering, std::int64_t longest_shift, Names& names) {
  const spec::Spec& spec = lowering.spec();
  if (spec.finite || spec.moore) throw OutOfScope{"the semantics is finite or Moore"};
  if (!spec.constraints.empty()) throw OutOfScope{"the specification has a 'constrain'"};
  for (const Term variable : lowering.variables()) {
    names.reserve(variable.name());
    if (abstraction::is_finite(variable)) continue;
    throw OutOfScope{"'" + variable.name() + "' has an infinite type"};
  }
  return Translator(lowering, longest_shift, names).run();
}

}  // namespace stator::arena
