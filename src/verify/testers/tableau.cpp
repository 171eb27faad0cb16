#include "verify/testers/tableau.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/theory/walk.h"

namespace stator::testers {
namespace {

using theory::conjunction;
using theory::disjunction;
using theory::truth;

constexpr std::int64_t longest_replay = 16;

Term unless(Term a, Term b) { return conjunction({a, negation(b)}); }
Term steps(std::int64_t count) { return theory::number(Rational(count)); }

class Tester {
 public:
  enum class Kind { exact, lenient, watch };

  Tester(const Scene& scene, NormalForm form, Kind kind, std::int64_t longest)
      : machine_(scene.machine),
        form_(std::move(form)),
        kind_(kind),
        longest_(longest),
        is_finite_(scene.spec.finite) {}

  bool is_partial() const { return is_partial_; }

  void demand_as_in(const Conjunct& conjunct) {
    if (!conjunct.is_always) return demand_first();
    demand(form_.root, truth(true), false);
    owed_.push_back(truth(true));
    is_cosafety_ = false;
  }

  void demand_first() { demand(form_.root, machine_.delayed(truth(false), 1), true); }

  void demand_sometime() {
    const Term waiting = theory::fresh_variable(theory::Sort::boolean);
    const Term waits = unless(waiting, serve(form_.root, waiting, true));
    machine_.define({waiting, waits, 1, "waiting"});
    owe(waits, true);
    fair_.push_back(negation(waits));
  }

  Tableau tableau() {
    pass_demands_on();
    return {conjunction(conditions_), fair_, negation(disjunction(strongly_owed_)),
            negation(disjunction(owed_)), is_cosafety_};
  }

  Watch watch() {
    if (!form_.guesses.empty()) return {truth(false), false, true};
    pass_demands_on();
    return {negation(conjunction(conditions_)), !fair_.empty(), is_partial_};
  }

 private:
  struct Demand {
    Term when;
    bool is_single = false;  // it holds in one step at most
  };

  void demand(int formula, Term when, bool is_single) {
    if (when.is_false()) return;
    const auto [entry, is_first] = demands_.try_emplace(formula, Demand{when, is_single});
    if (!is_first) entry->second = {disjunction({entry->second.when, when})};
  }

  void owe(Term when, bool is_strong) {
    owed_.push_back(when);
    if (is_strong) strongly_owed_.push_back(when);
  }

  // Readers come after their operands, so the last formula has all its demands.
  void pass_demands_on() {
    for (const Guess& guess : form_.guesses) {
      demand(guess.if_true, guess.variable, false);
      demand(guess.if_false, negation(guess.variable), false);
      is_cosafety_ = false;
    }
    while (!demands_.empty()) {
      const auto last = demands_.extract(std::prev(demands_.end()));
      meet(last.key(), last.mapped());
    }
  }

  // Whether `formula` is taken to hold now, in a step where it is `wanted`.
  Term serve(int formula, Term wanted, bool is_single) {
    if (form_.formulas[formula].form == Form::now) return form_.formulas[formula].term;
    if (kind_ == Kind::watch) {
      is_partial_ = true;
      return truth(true);
    }
    const Term choice = theory::fresh_variable(theory::Sort::boolean);
    demand(formula, conjunction({wanted, choice}), is_single);
    return choice;
  }

  void meet(int index, const Demand& asked) {
    const Formula& formula = form_.formulas[index];
    switch (formula.form) {
      case Form::now:
      case Form::all:
        conditions_.push_back(theory::implies(asked.when, formula.term));
        for (const int arg : formula.args) demand(arg, asked.when, asked.is_single);
        return;
      case Form::any: return meet_any(index, asked);
      case Form::delay: return meet_delay(formula, asked);
      case Form::some_within: return meet_deadline(formula, asked);
      case Form::all_within: return meet_window(formula, asked);
      case Form::until:
      case Form::release: return meet_unbounded(formula, asked);
    }
  }

  void meet_any(int index, const Demand& asked) {
    const Formula& formula = form_.formulas[index];
    if (kind_ == Kind::watch && formula.args.size() > 1 && horizon(index) <= longest_replay) {
      return replay(index, asked.when);
    }
    if (asked.when.is_true() && meet_by_run_length(formula)) return;
    Term left = unless(asked.when, formula.term);
    for (std::size_t i = 0; i + 1 < formula.args.size(); ++i) {
      left = unless(left, serve(formula.args[i], left, asked.is_single));
    }
    demand(formula.args.back(), left, asked.is_single);
  }

  // A choice, in every step, between a window over a term and a delay that is no shorter, as in
  // G (G[0..9] a -> X[9] b). The window has closed by the time the delay ends, so a count of the
  // steps since the term last decided it takes the place of the choice.
  bool meet_by_run_length(const Formula& choice) {
    if (is_finite_ || !choice.term.is_false() || choice.args.size() != 2) return false;
    const bool is_delay_first = form_.formulas[choice.args[0]].form == Form::delay;
    const Formula& window = form_.formulas[choice.args[is_delay_first ? 1 : 0]];
    Formula delay = form_.formulas[choice.args[is_delay_first ? 0 : 1]];
    const bool is_some = window.form == Form::some_within;
    if ((!is_some && window.form != Form::all_within) || delay.form != Form::delay) return false;
    const Formula& operand = form_.formulas[window.args[0]];
    if (operand.form != Form::now || delay.bound < window.bound) return false;

    const Term is_whole =
        negation(held_within(machine_.delayed(truth(false), 1), window.bound - 1));
    const Term was_decided =
        held_within(is_some ? operand.term : negation(operand.term), window.bound);
    const Term has_failed = conjunction({is_whole, is_some ? negation(was_decided) : was_decided});
    delay.bound -= window.bound;
    meet_delay(delay, {has_failed});
    return true;
  }

  // `event` holds now, or has in one of the `count` steps before.
  Term held_within(Term event, std::int64_t count) {
    if (count == 0) return event;
    const Term left = count_down({.bound = count}, event, "run");
    return disjunction({event, negation(equal(left, steps(0)))});
  }

  void meet_delay(const Formula& formula, const Demand& asked) {
    if (asked.is_single && formula.bound > 2) {
      const Term left = count_down(formula, asked.when, "delay");
      return demand(formula.args[0], equal(left, steps(1)), true);
    }
    if (formula.bound > longest_) {
      is_partial_ = true;
      if (kind_ == Kind::watch) return;
      if (kind_ == Kind::lenient) return meet_oldest_delay(formula, asked.when);
      throw Error(Status::unknown,
                  fmt::format("a delay of {} steps that can overlap itself is too long to prove",
                              formula.bound));
    }
    Term when = asked.when;
    for (std::int64_t i = 0; i < formula.bound; ++i) {
      owe(when, formula.is_strong);
      when = machine_.delayed(when);
    }
    demand(formula.args[0], when, asked.is_single);
  }

  void meet_oldest_delay(const Formula& formula, Term when) {
    const Term left = counter(formula);
    const Term is_free = less_equal(left, steps(1));
    const Term restarted = ite(when, steps(formula.bound), steps(0));
    machine_.define({left, ite(is_free, restarted, left - steps(1)), 0, "delay"});
    owe(disjunction({when, negation(is_free)}), formula.is_strong);
    demand(formula.args[0], equal(left, steps(1)), false);
  }

  static Term counter(const Formula& formula) {
    return theory::fresh_variable(theory::Sort::integer, {Rational(0), Rational(formula.bound)});
  }

  // The steps, this one included, that are left of those after the latest `start`.
  Term count_down(const Formula& formula, Term start, const char* name) {
    const Term left = counter(formula);
    const Term less_one = ite(equal(left, steps(0)), steps(0), left - steps(1));
    machine_.define({left, ite(start, steps(formula.bound), less_one), 0, name});
    owe(disjunction({start, less(steps(1), left)}), formula.is_strong);
    return left;
  }

  void meet_window(const Formula& formula, const Demand& asked) {
    const Term left = count_down(formula, asked.when, "window");
    demand(formula.args[0], disjunction({asked.when, negation(equal(left, steps(0)))}), false);
  }

  void meet_deadline(const Formula& formula, const Demand& asked) {
    const Term left = counter(formula);
    const Term is_idle = equal(left, steps(0));
    const Term wanted = disjunction({asked.when, negation(is_idle)});
    const Term waits = unless(wanted, serve(formula.args[0], wanted, asked.is_single));
    const Term later = ite(is_idle, steps(formula.bound), left - steps(1));
    machine_.define({left, ite(waits, later, steps(0)), 0, "deadline"});
    conditions_.push_back(negation(conjunction({waits, equal(left, steps(1))})));
    owe(waits, true);
  }

  void meet_unbounded(const Formula& formula, const Demand& asked) {
    const bool is_until = formula.form == Form::until;
    const Term waiting = theory::fresh_variable(theory::Sort::boolean);
    const Term wanted = disjunction({asked.when, waiting});
    const Term waits =
        unless(wanted, is_until ? serve(formula.args[1], wanted, asked.is_single) : formula.term);
    machine_.define({waiting, waits, 0, "waiting"});
    demand(formula.args[0], is_until ? waits : wanted, false);
    owe(waits, formula.is_strong);
    if (formula.is_strong) fair_.push_back(negation(waits));
    is_cosafety_ = is_cosafety_ && formula.is_strong;
  }

  // How far a formula looks ahead, or more than longest_replay.
  std::int64_t horizon(int index) {
    const Formula& formula = form_.formulas[index];
    if (formula.form >= Form::until) return longest_replay + 1;
    if (const auto found = horizons_.find(index); found != horizons_.end()) return found->second;
    std::int64_t furthest = 0;
    for (const int arg : formula.args) furthest = std::max(furthest, horizon(arg));
    return horizons_[index] = furthest + std::min(formula.bound, longest_replay + 1);
  }

  // Needs no choice: each of the last few demands is judged again on all that has been seen since.
  void replay(int index, Term when) {
    for (std::int64_t age = 0; age <= horizon(index); ++age) {
      conditions_.push_back(theory::implies(when, may_have_held(index, age)));
      when = machine_.delayed(when);
    }
  }

  // Whether the steps so far leave it possible that the formula held `age` steps ago.
  Term may_have_held(int index, std::int64_t age) {
    if (age < 0) return truth(true);
    const Formula& formula = form_.formulas[index];
    if (formula.form == Form::delay) return may_have_held(formula.args[0], age - formula.bound);
    Term& known = hopes_[{index, age}];
    if (known) return known;
    Terms parts;
    if (formula.term) {
      parts.push_back(formula.term);
      for (std::int64_t i = 0; i < age; ++i) parts[0] = machine_.delayed(parts[0]);
    }
    for (const int arg : formula.args) {
      for (std::int64_t i = 0; i <= formula.bound; ++i)
        parts.push_back(may_have_held(arg, age - i));
    }
    const bool is_any = formula.form == Form::any || formula.form == Form::some_within;
    return known = is_any ? disjunction(parts) : conjunction(parts);
  }

  Machine& machine_;
  NormalForm form_;
  Kind kind_;
  std::int64_t longest_;  // of the delays that get a register for each step
  bool is_finite_;

  std::map<int, Demand> demands_;
  std::map<int, std::int64_t> horizons_;
  std::map<std::pair<int, std::int64_t>, Term> hopes_;
  Terms conditions_, fair_, owed_, strongly_owed_;
  bool is_cosafety_ = true, is_partial_ = false;
};

}  // namespace

Tableau make_tableau(const Scene& scene, const Conjunct& conjunct, bool is_negated) {
  Tester tester(scene, normal_form(scene, *conjunct.expr, conjunct.is_positive != is_negated),
                Tester::Kind::exact, longest_delay);
  if (conjunct.is_always && is_negated) {
    tester.demand_sometime();
  } else {
    tester.demand_as_in(conjunct);
  }
  return tester.tableau();
}

std::optional<Tableau> make_lenient_tableau(const Scene& scene, const Conjunct& conjunct,
                                            std::int64_t longest) {
  Tester tester(scene, normal_form(scene, *conjunct.expr, conjunct.is_positive),
                Tester::Kind::lenient, longest);
  tester.demand_as_in(conjunct);
  const Tableau tableau = tester.tableau();
  return tester.is_partial() ? std::optional(tableau) : std::nullopt;
}

Watch make_watch(const Scene& scene, const Conjunct& conjunct, std::int64_t longest) {
  Tester tester(scene, normal_form(scene, *conjunct.expr, conjunct.is_positive),
                Tester::Kind::watch, longest);
  tester.demand_as_in(conjunct);
  return tester.watch();
}

}  // namespace stator::testers
