#include "backend/rtl_monitor/history.h"

#include <algorithm>
#include <bit>

#include "logic/theory/walk.h"

namespace stator::rtl_monitor {

using theory::Term;

Term History::has_held(Term signal, std::int64_t count) {
  return negation(occurred_within(negation(signal), count - 1, true));
}

Term History::held_within(Term signal, std::int64_t from, std::int64_t to) {
  if (signal.is_true()) return has_held(signal, from + 1);
  if (from <= longest_shift_register) {
    for (std::int64_t i = 0; i < from; ++i) signal = machine_.delayed(signal);
    return occurred_within(signal, to - from, false);
  }
  const Term rise = theory::conjunction({signal, negation(machine_.delayed(signal))});
  const Term recent = occurred_within(signal, to, false);
  return theory::conjunction({recent, negation(occurred_within(rise, from - 1, false))});
}

// In this step or one of the `steps` before it. With `counts_reset`, the event is taken to have
// occurred just before the first step.
Term History::occurred_within(Term event, std::int64_t steps, bool counts_reset) {
  if (steps == 0 || event.is_true() || (event.is_false() && !counts_reset)) return event;
  const auto number = [](std::int64_t count) { return theory::number(Rational(count)); };
  std::vector<Counter>& known = counters_[{event, counts_reset}];
  auto counter = std::ranges::find_if(known, [&](const Counter& c) { return c.limit > steps; });
  if (counter == known.end()) {
    const auto limit = std::int64_t(std::bit_ceil(std::uint64_t(steps) + 2) - 1);
    const Term age = theory::fresh_variable(theory::Sort::integer, {Rational(0), Rational(limit)});
    const Term older = ite(equal(age, number(limit)), age, age + number(1));
    machine_.define({age, ite(event, number(1), older), Rational(counts_reset ? 1 : limit),
                     counts_reset ? "run_length" : "age"});
    counter = known.insert(known.end(), {age, limit});
  }
  return theory::disjunction({event, less_equal(counter->value, number(steps))});
}

}  // namespace stator::rtl_monitor
