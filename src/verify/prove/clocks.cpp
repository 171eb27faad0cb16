#include "verify/prove/clocks.h"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>

#include "logic/theory/linear.h"
#include "logic/theory/walk.h"
#include "verify/netlist/intervals.h"
#include "verify/prove/blaster.h"
#include "verify/prove/cases.h"

namespace stator::prove {
namespace {

// 1 if the register can go up by one, else -1 if it can go down by one, and else 0.
int direction_of(const Register& reg) {
  if (reg.value.sort() != theory::Sort::integer || !has_bits(reg.value)) return 0;
  if (bits_of(reg.value) > widest_clock_bits) return 0;
  CaseSplitter splitter({reg.value});
  const Cases& cases = splitter(reg.next);
  for (const int direction : {1, -1}) {
    if (cases.contains(reg.value + theory::number(direction))) return direction;
  }
  return 0;
}

std::optional<Bound> as_bound(const Rational& value) {
  if (!is_integer(value) || abs(value) > power_of_two(widest_clock_bits + 2)) return std::nullopt;
  return value.get_num().get_si();
}

Term as_term(Bound bound) { return theory::number(Rational(bound)); }

// That a selector is at most `most`.
Term selects_at_most(const Terms& selector, std::size_t most) {
  Term holds = theory::truth(true);
  for (std::size_t bit = 0; bit < selector.size(); ++bit) {
    const Terms parts{negation(selector[bit]), holds};
    holds = (most >> bit) % 2 == 1 ? theory::disjunction(parts) : theory::conjunction(parts);
  }
  return holds;
}

class ClockExtractor {
 public:
  ClockExtractor(const System& system, const Terms& counters)
      : system_(system), splitter_(counters), reads_clock_(counters) {
    result_.clocks.push_back({.updates = {Update()}});
    values_.push_back(theory::number(0));
    nexts_.push_back(theory::number(0));
    for (const Register& reg : system.registers) {
      if (std::count(counters.begin(), counters.end(), reg.value) > 0) add_clock(reg);
    }
  }

  TimedSystem run() && {
    Terms constraints{translated(system_.constraint)};
    const Term target = translated(system_.target);
    std::vector<Register> others;
    for (Register reg : system_.registers) {
      if (indices_.contains(reg.value)) continue;
      reg.next = translated(reg.next);
      others.push_back(reg);
    }
    for (int i = 1; i < std::ssize(values_); ++i) constraints.push_back(add_updates(i));

    Replacer in_cells = add_differences();
    testers::Machine machine;
    for (Register reg : others) {
      reg.next = in_cells(reg.next);
      machine.define(reg);
    }
    System& control = result_.control;
    for (const Term bit : selector_bits_) machine.define({bit, bit});
    // As fairness, the selectors stay in the system even where nothing reads them.
    control = make_system(
        machine, {in_cells(theory::conjunction(constraints)), in_cells(target), selector_bits_});
    control.fair.clear();
    result_.mismatch = meaning_(theory::disjunction(mismatches_));
    return std::move(result_);
  }

 private:
  // Clock `i` less clock `j`, plus `offset`.
  struct Form {
    int i = 0, j = 0;
    Bound offset = 0;
  };

  void add_clock(const Register& reg) {
    const int sign = direction_of(reg) < 0 ? -1 : 1;
    const Term value = scaled(sign, reg.value);
    const auto bound = [](const Rational& end) { return end.get_num().get_si(); };
    indices_[reg.value] = {static_cast<int>(values_.size()), sign};
    values_.push_back(value);
    nexts_.push_back(scaled(sign, reg.next));
    result_.clocks.push_back(
        {reg.value,
         {bound(value.range().lo.value_or(0)), bound(value.range().hi.value_or(0))},
         bound(sign * reg.initial)});
  }

  std::optional<Form> form_of(Term number) const {
    const theory::Linear linear(number);
    const std::optional<Bound> offset = as_bound(linear.constant);
    if (!offset) return std::nullopt;
    Form form{.offset = *offset};
    for (const auto& [part, weight] : linear.parts) {
      const auto found = indices_.find(part);
      if (found == indices_.end() || abs(weight) != 1) return std::nullopt;
      const auto [index, sign] = found->second;
      int& side = weight == sign ? form.i : form.j;
      if (side != 0) return std::nullopt;
      side = index;
    }
    return form;
  }

  // A variable that stands for "clock i less clock j is at most this", until the cells are known.
  Term at_most(int i, int j, Bound most) {
    if (i < j) return negation(at_most(j, i, -most - 1));
    const Term meaning = less_equal(values_[i] - values_[j], as_term(most));
    if (meaning.is_constant()) return meaning;
    Term& known = guards_[{i, j}][most];
    if (!known) known = theory::fresh_variable(theory::Sort::boolean);
    meaning_.set(known, meaning);
    return known;
  }

  // Null unless it compares clocks alone.
  Term as_guard(theory::Op op, Term difference) {
    const std::optional<Form> form = form_of(difference);
    if (!form || form->i == form->j) return {};
    const auto [i, j, offset] = *form;
    if (op != theory::Op::equal)
      return at_most(i, j, op == theory::Op::less ? -offset - 1 : -offset);
    return theory::conjunction({at_most(i, j, -offset), at_most(j, i, offset)});
  }

  // Null if that would show no comparison of clocks.
  Term by_cases(Term comparison) {
    const Term right = comparison.args()[1];
    const Cases& cases = splitter_(comparison.args()[0]);
    const auto is_guard = [&](const auto& each) {
      return static_cast<bool>(as_guard(comparison.op(), each.first - right));
    };
    if (std::none_of(cases.begin(), cases.end(), is_guard)) return {};
    Terms ways;
    for (const auto& [value, when] : cases) {
      const Term guard = as_guard(comparison.op(), value - right);
      ways.push_back(theory::conjunction(
          {translated(when), guard ? guard : with_args(comparison, {translated(value), right})}));
    }
    const Term joined = theory::disjunction(ways);
    mismatches_.push_back(negation(iff(comparison, joined)));
    return joined;
  }

  Term translated(Term term) {
    if (term.args().empty() || !reads_clock_(term)) return term;
    if (const auto found = known_.find(term); found != known_.end()) return found->second;
    if (const Term split = is_comparison(term) ? by_cases(term) : Term()) {
      return known_[term] = split;
    }
    Terms args;
    for (const Term arg : term.args()) args.push_back(translated(arg));
    return known_[term] = with_args(term, args);
  }

  Terms new_selector(std::size_t count) {
    Terms selector(std::bit_width(count - 1));
    for (Term& bit : selector) bit = theory::fresh_variable(theory::Sort::boolean);
    selector_bits_.insert(selector_bits_.end(), selector.begin(), selector.end());
    return selector;
  }

  // Returns what ties the selector to the control. A value that is no clock's may be any.
  Term add_updates(int index) {
    Clock& clock = result_.clocks[index];
    const Cases& cases = splitter_(nexts_[index]);
    clock.selector = new_selector(cases.size());
    Terms ways;
    for (const auto& [value, when] : cases) {
      const std::optional<Form> form = form_of(value);
      const Update update = form && form->j == 0 ? Update{form->i, {form->offset, form->offset}}
                                                 : Update{0, clock.range};
      Terms way{translated(when)};
      const Term added = nexts_[index] - values_[update.source];
      if (update.offset.lo == update.offset.hi) {
        mismatches_.push_back(
            theory::conjunction({way[0], negation(equal(added, as_term(update.offset.lo)))}));
      }
      for (std::size_t bit = 0; bit < clock.selector.size(); ++bit) {
        way.push_back(iff(clock.selector[bit], theory::truth((ways.size() >> bit) % 2 == 1)));
      }
      ways.push_back(theory::conjunction(way));
      clock.updates.push_back(update);
    }
    Terms conditions;
    for (const auto& [value, when] : cases) conditions.push_back(translated(when));
    mismatches_.push_back(negation(theory::disjunction(conditions)));
    return theory::disjunction(ways);
  }

  Replacer add_differences() {
    Replacer in_cells;
    for (const auto& [clocks, guards] : guards_) {
      Difference difference{clocks.first, clocks.second, {}, new_selector(guards.size() + 1)};
      for (const auto& [most, variable] : guards) {
        in_cells.set(variable, selects_at_most(difference.selector, difference.thresholds.size()));
        difference.thresholds.push_back(most);
      }
      result_.differences.push_back(std::move(difference));
    }
    return in_cells;
  }

  const System& system_;
  CaseSplitter splitter_;
  theory::Dependence reads_clock_;
  std::unordered_map<Term, std::pair<int, int>> indices_;  // by counter: its clock, and the sign
  Terms values_, nexts_;                                   // by clock
  std::map<std::pair<int, int>, std::map<Bound, Term>> guards_;
  std::unordered_map<Term, Term> known_;
  Replacer meaning_;
  Terms mismatches_, selector_bits_;
  TimedSystem result_;
};

}  // namespace

Terms counters_of(const System& system) {
  Terms counters;
  for (const Register& reg : system.registers) {
    if (direction_of(reg) != 0) counters.push_back(reg.value);
  }
  return counters;
}

TimedSystem with_clocks(const System& system, const Terms& counters) {
  System plain = system;
  if (!counters.empty()) {
    netlist::IntervalRewriter in_intervals(counters);
    plain.constraint = in_intervals(plain.constraint);
    plain.target = in_intervals(plain.target);
    for (Register& reg : plain.registers) reg.next = in_intervals(reg.next);
  }
  return ClockExtractor(plain, counters).run();
}

}  // namespace stator::prove
