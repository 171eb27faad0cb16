#include "verify/testers/normal_form.h"

#include <algorithm>
#include <set>
#include <tuple>

#include "logic/theory/walk.h"

namespace stator::testers {
namespace {

using spec::Expr;
using spec::Op;

class Normaliser {
 public:
  explicit Normaliser(const Scene& scene)
      : values_(scene, [this](const Expr& expr) { return guess(expr); }) {}

  NormalForm run(const Expr& expr, bool is_positive) && {
    result_.root = convert(expr, is_positive);
    return std::move(result_);
  }

 private:
  // Whether a future operator is reached through connectives alone.
  bool looks_ahead(const Expr& expr) {
    const bool is_past = expr.op == Op::prev || expr.op >= Op::yesterday;
    if (!expr.is_temporal || is_past) return false;
    if (is_future(expr.op)) return true;
    if (const auto found = ahead_.find(&expr); found != ahead_.end()) return found->second;
    const auto is_formula = [](const spec::ExprPtr& arg) { return arg->is_boolean; };
    const bool answer = std::all_of(expr.args.begin(), expr.args.end(), is_formula) &&
                        std::any_of(expr.args.begin(), expr.args.end(),
                                    [&](const spec::ExprPtr& arg) { return looks_ahead(*arg); });
    return ahead_[&expr] = answer;
  }

  Term guess(const Expr& expr) {
    const Guess made{theory::fresh_variable(theory::Sort::boolean), convert(expr, true),
                     convert(expr, false)};
    result_.guesses.push_back(made);
    return made.variable;
  }

  int add(Formula formula) {
    result_.formulas.push_back(std::move(formula));
    return static_cast<int>(result_.formulas.size()) - 1;
  }

  int now(Term term) { return add({Form::now, term}); }

  int convert(const Expr& expr, bool is_positive) {
    const auto key = std::pair(&expr, is_positive);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    if (looks_ahead(expr)) return known_[key] = convert_operator(expr, is_positive);
    const Term value = values_(expr);
    return known_[key] = now(is_positive ? value : negation(value));
  }

  int convert_operator(const Expr& expr, bool is_positive) {
    const auto arg = [&](int i) { return convert(*expr.args[i], is_positive); };
    std::vector<int> args;
    switch (expr.op) {
      case Op::not_: return convert(*expr.args[0], !is_positive);
      case Op::and_:
      case Op::or_:
        for (const spec::ExprPtr& part : expr.args) args.push_back(convert(*part, is_positive));
        return join((expr.op == Op::and_) == is_positive, args);
      case Op::implies: return join(!is_positive, {convert(*expr.args[0], !is_positive), arg(1)});
      case Op::iff:
      case Op::equal: return equivalence(expr, is_positive);
      case Op::not_equal: return equivalence(expr, !is_positive);
      case Op::conditional: return choice(*expr.args[0], {arg(1), arg(2)});
      case Op::next: return delay(arg(0), 1, is_positive);
      case Op::weak_next: return delay(arg(0), 1, !is_positive);
      case Op::eventually_within: return window(arg(0), expr, is_positive);
      case Op::always_within: return window(arg(0), expr, !is_positive);
      case Op::eventually: return unbounded(arg(0), is_positive);
      case Op::always: return unbounded(arg(0), !is_positive);
      case Op::until: return until({arg(0), arg(1)}, !is_positive, is_positive);
      case Op::weak_until: return until({arg(0), arg(1)}, !is_positive, !is_positive);
      case Op::release: return until({arg(0), arg(1)}, is_positive, !is_positive);
      default: throw Error(Status::unknown, "the proof cannot follow this formula", expr.place);
    }
  }

  int join(bool is_all, const std::vector<int>& parts) {
    Formula joined{is_all ? Form::all : Form::any};
    Terms present;
    for (const int index : parts) {
      const Formula& part = result_.formulas[index];
      if (part.form == Form::now || part.form == joined.form) {
        present.push_back(part.term);
        joined.args.insert(joined.args.end(), part.args.begin(), part.args.end());
      } else {
        joined.args.push_back(index);
      }
    }
    std::sort(joined.args.begin(), joined.args.end());
    joined.args.erase(std::unique(joined.args.begin(), joined.args.end()), joined.args.end());
    joined.term = is_all ? theory::conjunction(present) : theory::disjunction(present);
    return joined.args.empty() ? now(joined.term) : add(std::move(joined));
  }

  // As two implications, which need no guess if the condition is known now.
  int choice(const Expr& condition, const std::vector<int>& arms) {
    return join(true, {join(false, {convert(condition, false), arms[0]}),
                       join(false, {convert(condition, true), arms[1]})});
  }

  int equivalence(const Expr& expr, bool is_same) {
    const int side = looks_ahead(*expr.args[0]) ? 1 : 0;
    const Expr& other = *expr.args[1 - side];
    return choice(*expr.args[side], {convert(other, is_same), convert(other, !is_same)});
  }

  // a R b is b W (a && b).
  int until(const std::vector<int>& args, bool is_release, bool is_strong) {
    if (!is_release) return add({Form::until, {}, args, is_strong});
    if (result_.formulas[args[0]].form != Form::now) {
      return add({Form::until, {}, {args[1], join(true, args)}, is_strong});
    }
    const Term releases = result_.formulas[args[0]].term;
    return add({Form::release, releases, {args[1]}, is_strong});
  }

  int unbounded(int operand, bool is_some) {
    if (!is_some) return add({Form::release, theory::truth(false), {operand}});
    return add({Form::until, {}, {now(theory::truth(true)), operand}, true});
  }

  int window(int operand, const Expr& expr, bool is_some) {
    if (expr.to > expr.from) {
      const Form form = is_some ? Form::some_within : Form::all_within;
      operand = add({form, {}, {operand}, is_some, expr.to - expr.from});
    }
    return delay(operand, expr.from, is_some);
  }

  int delay(int operand, std::int64_t steps, bool is_strong) {
    return steps == 0 ? operand : add({Form::delay, {}, {operand}, is_strong, steps});
  }

  Values values_;
  NormalForm result_;
  std::map<std::pair<const Expr*, bool>, int> known_;
  std::unordered_map<const Expr*, bool> ahead_;
};

// The conjuncts that one operator makes of a formula; none if it makes no conjunction.
std::vector<Conjunct> parts_of(const Conjunct& whole) {
  const Expr& expr = *whole.expr;
  const bool sign = whole.is_positive;
  const auto part = [&](std::size_t i, bool is_positive) {
    return Conjunct{expr.args[i].get(), is_positive, whole.is_always};
  };
  if (!expr.is_temporal) return {};
  if (expr.op == Op::not_) return {part(0, !sign)};
  if (expr.op == Op::implies && !sign) return {part(0, true), part(1, false)};
  if (expr.op == (sign ? Op::always : Op::eventually)) return {{expr.args[0].get(), sign, true}};
  std::vector<Conjunct> parts;
  if (expr.op == (sign ? Op::and_ : Op::or_)) {
    for (std::size_t i = 0; i < expr.args.size(); ++i) parts.push_back(part(i, sign));
  }
  return parts;
}

}  // namespace

std::vector<Conjunct> conjuncts_of(const Expr& formula) {
  std::vector<Conjunct> conjuncts;
  std::set<std::tuple<const Expr*, bool, bool>> seen;
  for (std::vector<Conjunct> pending{{&formula}}; !pending.empty();) {
    const Conjunct next = pending.back();
    pending.pop_back();
    if (!seen.emplace(next.expr, next.is_positive, next.is_always).second) continue;
    const std::vector<Conjunct> parts = parts_of(next);
    if (parts.empty()) conjuncts.push_back(next);
    pending.insert(pending.end(), parts.rbegin(), parts.rend());
  }
  return conjuncts;
}

NormalForm normal_form(const Scene& scene, const Expr& expr, bool is_positive) {
  return Normaliser(scene).run(expr, is_positive);
}

}  // namespace stator::testers
