#include "backend/rtl_monitor/timed_watch.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "logic/theory/walk.h"

namespace stator::rtl_monitor {
namespace {

using testers::Form;
using testers::Formula;
using theory::conjunction;
using theory::disjunction;
using theory::Term;
using theory::truth;

constexpr std::int64_t longest_short_choice = 16;  // which the testers watch exactly
constexpr std::int64_t unbounded = std::int64_t{1} << 60;
constexpr int most_visits = 10'000;  // a formula that is shared is visited for each use

// By formula: how many steps it looks ahead.
std::vector<std::int64_t> horizons_of(const std::vector<Formula>& formulas) {
  std::vector<std::int64_t> horizons;
  for (const Formula& formula : formulas) {
    std::int64_t below = formula.form >= Form::until ? unbounded : 0;
    for (const int arg : formula.args) below = std::max(below, horizons[arg]);
    horizons.push_back(std::min(unbounded, below + std::min(unbounded, formula.bound)));
  }
  return horizons;
}

class TimedWatcher {
 public:
  TimedWatcher(testers::Machine& machine, History& history, std::vector<Formula> formulas)
      : machine_(machine),
        history_(history),
        formulas_(std::move(formulas)),
        horizons_(horizons_of(formulas_)) {}

  bool is_needed() const {
    const auto is_long = [&](int arg) {
      return horizons_[arg] > longest_short_choice && horizons_[arg] < unbounded;
    };
    return std::ranges::any_of(formulas_, [&](const Formula& each) {
      if (each.form == Form::delay) return each.bound > longest_shift_register;
      return each.form == Form::any && each.args.size() > 1 &&
             std::ranges::any_of(each.args, is_long);
    });
  }

  TimedWatch watch(int root, bool is_always) && {
    demand(root, {is_always ? truth(true) : machine_.delayed(truth(false), 1), !is_always});
    result_.watch.broken = disjunction(failures_);
    return result_;
  }

 private:
  struct Demand {
    Term when;
    bool is_single = false;  // it holds in one step at most
  };

  bool is_now(int index) const { return formulas_[index].form == Form::now; }
  Term term_of(int index) const { return formulas_[index].term; }
  void fail_if(Term when, Term condition) { failures_.push_back(conjunction({when, condition})); }

  bool can_visit() {
    result_.watch.is_partial |= ++visits_ > most_visits;
    return visits_ <= most_visits;
  }

  Term within(const Demand& signal, std::int64_t from, std::int64_t to) {
    if (from > longest_shift_register && !signal.is_single && !signal.when.is_constant()) {
      result_.spacing = std::max(result_.spacing, to);
    }
    return history_.held_within(signal.when, from, to);
  }
  Term earlier(const Demand& signal, std::int64_t steps) { return within(signal, steps, steps); }

  // The formula was to hold `age` steps before each step in which it is `asked`.
  void demand(int index, const Demand& asked, std::int64_t age = 0) {
    if (asked.when.is_false() || !can_visit()) return;
    const Formula& formula = formulas_[index];
    switch (formula.form) {
      case Form::now:
      case Form::all:
        fail_if(asked.when, earlier({negation(formula.term)}, age));
        for (const int arg : formula.args) demand(arg, asked, age);
        return;
      case Form::any: return demand_any(formula, asked, age);
      case Form::delay: return demand_delay(formula, asked, age);
      case Form::all_within:
      case Form::some_within: return demand_window(index, asked, age);
      case Form::until:
      case Form::release: return demand_unbounded(formula, asked, age);
    }
  }

  void demand_delay(const Formula& formula, const Demand& asked, std::int64_t age) {
    const int operand = formula.args[0];
    if (formula.bound <= age) return demand(operand, asked, age - formula.bound);
    const std::int64_t rest = formula.bound - age;
    const Formula& delayed = formulas_[operand];
    if (delayed.form != Form::all_within) {
      return demand(operand, {earlier(asked, rest), asked.is_single});
    }
    demand(delayed.args[0], {within(asked, rest, rest + delayed.bound)});
  }

  // The alternative that looks furthest is the one that is demanded.
  void demand_any(const Formula& formula, const Demand& asked, std::int64_t age) {
    std::vector<int> others = formula.args;
    std::ranges::stable_sort(others, {}, [&](int arg) { return horizons_[arg]; });
    const int last = others.back();
    others.pop_back();
    const std::int64_t wait = others.empty() ? age : std::max(age, horizons_[others.back()]);
    if (wait == unbounded) {
      result_.watch.is_partial = true;
      return;
    }
    const Demand left{conjunction({asked.when, earlier({negation(formula.term)}, age)}),
                      asked.is_single};
    // A run length that has reached `wait` shows that the step in question exists.
    const bool has_run_length = std::ranges::any_of(formula.args, [&](int arg) {
      const Formula& each = formulas_[arg];
      return each.form == Form::some_within && each.bound >= wait && is_now(each.args[0]);
    });
    theory::Terms conditions = {left.when.is_true() && has_run_length ? left.when
                                                                      : earlier(left, wait - age)};
    for (const int other : others) conditions.push_back(failed(other, wait));
    demand(last, {conjunction(conditions), asked.is_single}, wait);
  }

  void demand_window(int index, const Demand& asked, std::int64_t age) {
    const Formula& formula = formulas_[index];
    const int operand = formula.args[0];
    const std::int64_t rest = formula.bound - age;
    if (rest > 0 && formula.form == Form::all_within && (age == 0 || is_now(operand))) {
      if (age > 0) fail_if(asked.when, within({negation(term_of(operand))}, 0, age));
      return demand(operand, {within(asked, 0, rest)});
    }
    if (rest > 0 && is_now(operand)) {
      const Term is_unmet = history_.has_held(negation(term_of(operand)), age + 1);
      return add_deadline(conjunction({asked.when, is_unmet}), term_of(operand), rest);
    }
    const std::int64_t wait = std::max(age, horizons_[index]);
    if (wait == unbounded) {
      result_.watch.is_partial = true;
      return;
    }
    fail_if(earlier(asked, wait - age), failed(index, wait));
  }

  // The oldest demand is the one that matters.
  void add_deadline(Term start, Term goal, std::int64_t bound) {
    const Term waits = waiting(start, goal).second;
    failures_.push_back(history_.has_held(waits, bound + 1));
  }

  // Whether a goal is wanted in this step, and whether it is still wanted after it.
  std::pair<Term, Term> waiting(Term start, Term goal) {
    const Term before = theory::fresh_variable(theory::Sort::boolean);
    const Term wanted = disjunction({start, before});
    const Term waits = conjunction({wanted, negation(goal)});
    machine_.define({before, waits, 0, "waiting"});
    return {wanted, waits};
  }

  void demand_unbounded(const Formula& formula, const Demand& asked, std::int64_t age) {
    const bool is_until = formula.form == Form::until;
    result_.watch.is_live |= formula.is_strong;
    if (is_now(formula.args[0]) && term_of(formula.args[0]).is_true()) return;
    if (is_until && !is_now(formula.args[1])) {
      result_.watch.is_partial = true;
      return;
    }
    // The steps that have passed go unchecked.
    result_.watch.is_partial |= age > 0;
    const Term goal = is_until ? term_of(formula.args[1]) : formula.term;
    const Term is_unmet =
        age == 0 ? truth(true) : machine_.delayed(history_.has_held(negation(goal), age));
    const auto [wanted, waits] = waiting(conjunction({asked.when, is_unmet}), goal);
    demand(formula.args[0], {is_until ? waits : wanted});
  }

  // That the formula was false `age` steps ago, if that step exists. It looks no further ahead.
  Term failed(int index, std::int64_t age) {
    if (!can_visit()) return truth(false);
    const Formula& formula = formulas_[index];
    if (formula.form == Form::delay) return failed(formula.args[0], age - formula.bound);
    if (formula.form == Form::all_within || formula.form == Form::some_within) {
      const Term lapse = failed(formula.args[0], horizons_[formula.args[0]]);
      const std::int64_t ended = age - horizons_[index];
      if (formula.form == Form::all_within) return within({lapse}, ended, ended + formula.bound);
      return earlier({history_.has_held(lapse, formula.bound + 1)}, ended);
    }
    theory::Terms parts = {earlier({negation(formula.term)}, age)};
    for (const int arg : formula.args) parts.push_back(failed(arg, age));
    return formula.form == Form::any ? conjunction(parts) : disjunction(parts);
  }

  testers::Machine& machine_;
  History& history_;
  std::vector<Formula> formulas_;
  std::vector<std::int64_t> horizons_;
  theory::Terms failures_;
  TimedWatch result_;
  int visits_ = 0;
};

}  // namespace

std::optional<TimedWatch> make_timed_watch(const testers::Scene& scene, History& history,
                                           const testers::Conjunct& conjunct) {
  testers::NormalForm form = normal_form(scene, *conjunct.expr, conjunct.is_positive);
  TimedWatcher watcher(scene.machine, history, std::move(form.formulas));
  if (!form.guesses.empty() || !watcher.is_needed()) return std::nullopt;
  return std::move(watcher).watch(form.root, conjunct.is_always);
}

}  // namespace stator::rtl_monitor
