#include "synth/arena/obligation.h"

#include <algorithm>

namespace stator::arena {

using Form = Obligation::Form;

namespace {

constexpr std::int64_t longest_unrolled_until = 4;

std::int64_t later_by(std::int64_t steps, std::int64_t more) {
  return steps > for_ever - more ? for_ever : steps + more;
}

ObligationPtr share(Obligation obligation) {
  return std::make_shared<const Obligation>(std::move(obligation));
}

Form dual(Form form, bool holds) {
  if (holds) return form;
  if (form == Form::all || form == Form::any) return form == Form::all ? Form::any : Form::all;
  return form == Form::throughout ? Form::sometime : Form::throughout;
}

}  // namespace

ObligationPtr now(Term formula) { return share({Form::now, formula}); }

ObligationPtr junction(Form form, const std::vector<ObligationPtr>& parts) {
  Obligation joined{form};
  Terms present;
  for (const ObligationPtr& part : parts) {
    for (const ObligationPtr& arg : part->form == form ? part->args : std::vector{part}) {
      if (arg->form == Form::now) {
        present.push_back(arg->term);
      } else if (std::find(joined.args.begin(), joined.args.end(), arg) == joined.args.end()) {
        joined.args.push_back(arg);
        joined.horizon = std::max(joined.horizon, arg->horizon);
      }
    }
  }
  const Term term = form == Form::all ? conjunction(present) : disjunction(present);
  if (joined.args.empty() || term == theory::truth(form == Form::any)) return now(term);
  if (!term.is_constant()) joined.args.push_back(now(term));
  return joined.args.size() == 1 ? joined.args[0] : share(std::move(joined));
}

ObligationPtr within(Form form, std::int64_t from, std::int64_t to, const ObligationPtr& body) {
  if (from > to) return now(theory::truth(form == Form::throughout));
  if (to == 0 || (body->form == Form::now && body->term.is_constant())) return body;
  if (from == to) form = Form::throughout;
  const bool is_window = body->form == Form::throughout || body->form == Form::sometime;
  if (is_window && (body->form == form || from == to || body->from == body->to)) {
    return within(from == to ? body->form : form, later_by(from, body->from),
                  later_by(to, body->to), body->args[0]);
  }
  return share({form, {}, {body}, from, to, later_by(to, body->horizon)});
}

ObligationPtr Normaliser::operator()(const spec::Expr& expr, bool holds) {
  ObligationPtr& known = known_[{&expr, holds}];
  if (!known) known = normalise(expr, holds);
  return known;
}

Term Normaliser::lowered(const spec::Expr& expr) {
  const Term term = lowering_.term(expr);
  for (; adopted_ < lowering_.memory().size(); ++adopted_) {
    const abstraction::Memory& memory = lowering_.memory()[adopted_];
    history_.adopt({memory.variable, memory.next, memory.initial});
  }
  return term;
}

Term Normaliser::present(const spec::Expr& expr) {
  if (!expr.is_temporal) return lowered(expr);
  const ObligationPtr obligation = (*this)(expr, true);
  if (obligation->form != Form::now) throw OutOfScope{"has a future operator inside a past one"};
  return obligation->term;
}

ObligationPtr Normaliser::waiting(const ObligationPtr& meanwhile, const ObligationPtr& end,
                                  bool is_strong) {
  if (end->form != Form::now) throw OutOfScope{"waits for a formula that looks ahead"};
  return share(
      {is_strong ? Form::until : Form::weak_until, end->term, {meanwhile}, 0, 0, for_ever});
}

ObligationPtr Normaliser::normalise(const spec::Expr& expr, bool holds) {
  using spec::Op;
  const auto signed_now = [&](Term term) { return now(holds ? term : negation(term)); };
  if (!expr.is_temporal) return signed_now(lowered(expr));
  const auto arg = [&](std::size_t i, bool sign) { return (*this)(*expr.args[i], sign); };
  const auto past = [&](std::size_t i) { return present(*expr.args[i]); };
  const auto choice = [&](const ObligationPtr& then, const ObligationPtr& otherwise) {
    const ObligationPtr condition = arg(0, true);
    if (condition->horizon == 0 && then->horizon == 0 && otherwise->horizon == 0) {
      return now(ite(condition->term, then->term, otherwise->term));
    }
    return junction(Form::all, {junction(Form::any, {arg(0, false), then}),
                                junction(Form::any, {condition, otherwise})});
  };
  const auto window = [&](Form form, std::int64_t from, std::int64_t to) {
    return within(dual(form, holds), from, to, arg(0, holds));
  };
  const auto both = [&](bool sign) { return junction(Form::all, {arg(0, sign), arg(1, sign)}); };
  const Term always = theory::truth(true);
  switch (expr.op) {
    case Op::not_: return arg(0, !holds);
    case Op::and_:
    case Op::or_: {
      std::vector<ObligationPtr> parts;
      for (std::size_t i = 0; i < expr.args.size(); ++i) parts.push_back(arg(i, holds));
      return junction(dual(expr.op == Op::and_ ? Form::all : Form::any, holds), parts);
    }
    case Op::implies: return junction(dual(Form::any, holds), {arg(0, !holds), arg(1, holds)});
    case Op::iff:
    case Op::equal:
    case Op::not_equal: {
      if (!expr.args[0]->is_boolean) break;
      const bool same = holds == (expr.op != Op::not_equal);
      const ObligationPtr then = arg(1, same);
      if (then->horizon == 0 && arg(0, true)->horizon == 0)
        return now(iff(arg(0, true)->term, then->term));
      return choice(then, arg(1, !same));
    }
    case Op::conditional: {
      if (!expr.is_boolean) break;
      const ObligationPtr then = arg(1, holds);
      return choice(then, arg(2, holds));
    }
    case Op::next:
    case Op::weak_next: return window(Form::throughout, 1, 1);
    case Op::eventually: return window(Form::sometime, 0, for_ever);
    case Op::always: return window(Form::throughout, 0, for_ever);
    case Op::eventually_within: return window(Form::sometime, expr.from, expr.to);
    case Op::always_within: return window(Form::throughout, expr.from, expr.to);
    case Op::until:
    case Op::weak_until: {
      const ObligationPtr meanwhile = holds ? arg(0, true) : arg(1, false);
      return waiting(meanwhile, holds ? arg(1, true) : both(false),
                     holds == (expr.op == Op::until));
    }
    case Op::release: {
      const ObligationPtr meanwhile = holds ? arg(1, true) : arg(0, false);
      return waiting(meanwhile, holds ? both(true) : arg(1, false), !holds);
    }
    case Op::yesterday: return signed_now(history_.delayed(past(0)));
    case Op::once: return signed_now(history_.since(always, past(0)));
    case Op::historically: return signed_now(negation(history_.since(always, negation(past(0)))));
    case Op::since: {
      const Term kept = past(0);
      return signed_now(history_.since(kept, past(1)));
    }
    default: break;
  }
  throw OutOfScope{"has arithmetic over a temporal formula"};
}

// Before the first step it is taken to hold, as in History::recently.
Term Normaliser::ago(Term formula, std::int64_t steps) {
  return steps == 1 ? history_.delayed(formula, true) : history_.window(formula, steps, steps);
}

ObligationPtr Normaliser::postponed_window(const Obligation& window, std::int64_t steps) {
  const ObligationPtr& body = window.args[0];
  const std::int64_t to = window.to == for_ever ? for_ever : window.to - steps;
  if (window.from >= steps) return within(window.form, window.from - steps, to, body);
  if (window.from == window.to) return postponed(body, steps - window.from);
  if (body->horizon == for_ever) throw OutOfScope{"has two unbounded alternatives"};
  if (body->horizon > 0) {
    const std::int64_t lag = body->horizon;
    return postponed(
        within(window.form, window.from + lag, later_by(window.to, lag), postponed(body, lag)),
        steps);
  }
  const bool is_all = window.form == Form::throughout;
  const std::int64_t newest = std::max<std::int64_t>(-to, 0);
  const Term event = is_all ? negation(body->term) : body->term;
  const Term seen = ago(history_.recently(event, steps - window.from - newest), newest);
  return junction(is_all ? Form::all : Form::any,
                  {now(is_all ? negation(seen) : seen), within(window.form, 1, to, body)});
}

ObligationPtr Normaliser::postponed(const ObligationPtr& obligation, std::int64_t steps) {
  if (steps == 0) return obligation;
  ObligationPtr& known = postponed_[{obligation, steps}];
  if (known) return known;
  switch (obligation->form) {
    case Form::now: return known = now(history_.window(obligation->term, steps, steps));
    case Form::all:
    case Form::any: {
      std::vector<ObligationPtr> parts;
      for (const ObligationPtr& arg : obligation->args) parts.push_back(postponed(arg, steps));
      return known = junction(obligation->form, parts);
    }
    case Form::throughout:
    case Form::sometime: return known = postponed_window(*obligation, steps);
    case Form::until:
    case Form::weak_until: break;
  }
  if (steps > longest_unrolled_until) throw OutOfScope{"has a long window beside an until"};
  const ObligationPtr goes_on =
      junction(Form::all, {obligation->args[0], within(Form::throughout, 1, 1, obligation)});
  return known = postponed(junction(Form::any, {now(obligation->term), goes_on}), steps);
}

}  // namespace stator::arena
