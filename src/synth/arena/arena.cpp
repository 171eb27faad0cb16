#include "synth/arena/arena.h"

#include <algorithm>
#include <unordered_set>

#include "support/diagnostic.h"

namespace stator::arena {
namespace {

std::set<Term> variables_reached(Terms open, const std::function<Terms(Term)>& behind) {
  std::set<Term> found;
  std::unordered_set<Term> seen;
  while (!open.empty()) {
    const Term term = open.back();
    open.pop_back();
    if (!seen.insert(term).second) continue;
    open.insert(open.end(), term.args().begin(), term.args().end());
    if (term.op() != theory::Op::variable) continue;
    found.insert(term);
    for (const Term earlier : behind(term)) open.push_back(earlier);
  }
  return found;
}

}  // namespace

Term Timer::runs_next() const {
  return theory::disjunction({start, theory::conjunction({running, negation(expires), keep})});
}

const Register* Arena::find_register(Term variable) const {
  const auto found = std::find_if(registers.begin(), registers.end(),
                                  [&](const Register& one) { return one.value == variable; });
  return found == registers.end() ? nullptr : &*found;
}

const Timer* Arena::find_timer(Term variable) const {
  const auto found = std::find_if(timers.begin(), timers.end(), [&](const Timer& one) {
    return one.running == variable || one.expires == variable;
  });
  return found == timers.end() ? nullptr : &*found;
}

const Register* Arena::previous_of(Term output) const {
  const auto found = std::find_if(registers.begin(), registers.end(),
                                  [&](const Register& one) { return one.next == output; });
  return found == registers.end() ? nullptr : &*found;
}

bool Arena::is_free(Term variable) const {
  return std::find(outputs.begin(), outputs.end(), variable) != outputs.end();
}

theory::Substitution Arena::next_values() const {
  theory::Substitution next;
  for (const Register& stored : registers) next[stored.value] = stored.next;
  return next;
}

theory::Assignment Arena::initial_values() const {
  theory::Assignment initial;
  for (const Register& stored : registers) initial[stored.value] = stored.initial;
  return initial;
}

std::set<Term> Arena::cone_of(const Terms& terms) const {
  return variables_reached(terms, [&](Term variable) -> Terms {
    if (const auto found = functions.find(variable); found != functions.end()) {
      return {found->second};
    }
    if (const Register* stored = find_register(variable)) return {stored->next};
    if (const Timer* timer = find_timer(variable)) {
      return {timer->running, timer->expires, timer->start, timer->keep};
    }
    return {};
  });
}

std::set<Term> Arena::read_now(const Terms& terms) const {
  return variables_reached(terms, [&](Term variable) {
    const auto found = functions.find(variable);
    return found == functions.end() ? Terms{} : Terms{found->second};
  });
}

void Arena::change_state(const std::function<Term(Term)>& change) {
  for (Register& stored : registers) stored.next = change(stored.next);
  for (Timer& timer : timers) {
    timer.start = change(timer.start);
    timer.keep = change(timer.keep);
  }
}

std::vector<Conditions*> Arena::all_conditions() {
  return {&assumptions, &guarantees, &fairness, &goals, &ranges, &separations};
}

Terms formulas_of(const Conditions& conditions) {
  Terms formulas;
  for (const Condition& condition : conditions) formulas.push_back(condition.formula);
  return formulas;
}

Term Expander::operator()(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  if (const auto found = functions_.find(term); found != functions_.end()) {
    return known_[term] = (*this)(found->second);
  }
  Terms args;
  for (const Term arg : term.args()) args.push_back((*this)(arg));
  return known_[term] = args == term.args() ? term : with_args(term, args);
}

std::string Names::fresh(const std::string& stem) {
  std::string name = stem;
  for (int copy = 2; !taken_.insert(name).second; ++copy) name = stem + "_" + std::to_string(copy);
  return name;
}

Integer size_of(Term variable) { return floor_of(*variable.range().hi - *variable.range().lo) + 1; }

std::vector<Integer> values_of(Term control_variable) {
  ensure(is_control(control_variable), "the values of a wide variable are listed");
  const theory::Range& range = control_variable.range();
  std::vector<Integer> values;
  for (Integer value = floor_of(*range.lo); value <= *range.hi; ++value) values.push_back(value);
  return values;
}

}  // namespace stator::arena
