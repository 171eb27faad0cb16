#include "synth/arena/history.h"

#include <algorithm>

#include "logic/theory/solver.h"
#include "logic/theory/walk.h"

namespace stator::arena {

using theory::conjunction;
using theory::disjunction;
using theory::truth;

namespace {

// Fewer steps than this take no more flip-flops than a timer does.
constexpr std::int64_t shortest_timer = 3;

Term and_not(Term a, Term b) { return conjunction({a, negation(b)}); }

}  // namespace

Term History::new_register(const std::string& stem, Term next, bool initial) {
  return arena_.registers.emplace_back(Register{names_.flag(stem), next, initial ? 1 : 0}).value;
}

Timer& History::new_timer(const std::string& state, std::int64_t duration) {
  return arena_.timers.emplace_back(Timer{.running = names_.flag(label + state),
                                          .expires = names_.flag(label + "_expires"),
                                          .duration = duration,
                                          .name = label});
}

std::string History::word_for(Term formula) const {
  if (formula.op() == theory::Op::variable) return formula.name()[0] == '$' ? "" : formula.name();
  if (const auto found = definitions_.find(formula); found != definitions_.end())
    return found->second;
  if (const auto found = definitions_.find(negation(formula)); found != definitions_.end())
    return "not_" + found->second;
  if (formula.op() != theory::Op::equal) return {};
  const auto members = arena_.enumerations.find(formula.args()[0]);
  if (members == arena_.enumerations.end()) return {};
  return members->first.name() + "_" +
         members->second.at(formula.args()[1].value().get_num().get_ui());
}

void History::adopt(const Register& stored) {
  arena_.registers.push_back(stored);
  if (stored.value.sort() != theory::Sort::boolean) return;
  delays_.emplace(std::pair(stored.next, stored.initial != 0), stored.value);
}

Term History::first() { return negation(delayed(truth(true))); }

Term History::delayed(Term formula, bool initial) {
  if (formula == truth(initial)) return formula;
  if (formula.is_false() || formula.op() == theory::Op::not_) {
    return negation(delayed(negation(formula), !initial));
  }
  Term& known = delays_[{formula, initial}];
  if (known) return known;
  const std::string word = word_for(formula);
  const std::string stem = formula.is_true() ? "started"
                           : !word.empty()   ? "was_" + word
                                             : label + "_triggered";
  return known = new_register(stem, formula, initial);
}

Term History::since(Term kept, Term start) {
  if (start.is_constant()) return start;
  if (kept.is_true() && start == first()) return kept;
  Term& known = sinces_[{kept, start}];
  if (known) return known;
  const Term before = new_register(label + "_latched", {});
  known = disjunction({start, conjunction({kept, before})});
  arena_.registers.back().next = known;
  return known;
}

Term History::in_chain(Term trigger, Term kept, bool starts_triggered, std::int64_t from,
                       std::int64_t to) {
  auto chain = std::find_if(chains_.begin(), chains_.end(), [&](const Chain& one) {
    return one.trigger == trigger && one.kept == kept && one.starts_triggered == starts_triggered;
  });
  if (chain == chains_.end())
    chain = chains_.insert(chain, {trigger, kept, starts_triggered, label});
  for (const Window& known : chain->windows) {
    if (known.from == from && known.to == to) return known.placeholder;
  }
  return chain->windows.emplace_back(Window{from, to, names_.flag("$window")}).placeholder;
}

Term History::window(Term trigger, std::int64_t from, std::int64_t to, Term kept) {
  if (from > to || trigger.is_false()) return truth(false);
  if (from == 0) return disjunction({trigger, window(trigger, 1, to, kept)});
  if (trigger.is_true() && kept.is_true()) return negation(window(first(), 0, from - 1));
  if (to == 1) return delayed(trigger);
  if (from > 1 && from <= longest_shift_) {
    // A formula and its negation share a shift register.
    if (from > shortest_timer && from == to && kept.is_true() && trigger.op() == theory::Op::not_) {
      return and_not(window(kept, from, to), window(negation(trigger), from, to));
    }
    return window(conjunction({delayed(trigger), kept}), from - 1, to - 1, kept);
  }
  return in_chain(trigger, kept, false, from, to);
}

Term History::recently(Term event, std::int64_t steps) {
  if (steps == 0 || event.is_true()) return event;
  return disjunction({event, in_chain(event, truth(true), true, 1, steps)});
}

// The oldest request is the one that matters, so later ones leave the timer alone.
Term History::overdue(Term request, Term answer, std::int64_t steps, bool is_guarantee) {
  Term waits = and_not(request, answer);
  if (steps < shortest_timer || waits.is_false()) {
    for (std::int64_t step = 0; step < std::min(steps, shortest_timer); ++step) {
      waits = and_not(delayed(waits), answer);
    }
    return waits;
  }
  Timer& timer = new_timer("_pending", steps);
  timer.start = and_not(waits, timer.running);
  timer.keep = negation(answer);
  timer.is_deadline = is_guarantee;
  return and_not(timer.expires, answer);
}

Term History::unanswered(Term request, Term answer) {
  if (request.is_true()) return negation(answer);
  const Term waiting = new_register(label + "_waiting", {});
  return arena_.registers.back().next = and_not(disjunction({request, waiting}), answer);
}

bool History::can_repeat_at_once(Term trigger) const {
  theory::Substitution later;
  for (const Term variable : variables_of(trigger)) {
    const Register* stored = arena_.find_register(variable);
    later[variable] = stored != nullptr ? stored->next
                                        : theory::fresh_variable(variable.sort(), variable.range());
  }
  const Term twice = conjunction({trigger, substitute(trigger, later)});
  return !twice.is_false() && quickly_satisfiable(twice) != false;
}

History::Segment History::add_segment(Term start, Term keep, std::int64_t length) {
  if (length >= shortest_timer) {
    Timer& timer = new_timer("_active", length);
    timer.start = start;
    timer.keep = keep;
    return {timer.running, timer.expires};
  }
  const Term active = new_register(label + "_due", start);
  if (length == 1) return {active, active};
  const Segment rest = add_segment(conjunction({active, keep}), keep, length - 1);
  return {disjunction({active, rest.active}), rest.ends};
}

// A trigger that can last gets a flip-flop for its first step, so that the timer starts once, when
// the trigger ends. Timers of opposite triggers then never run together.
void History::build(const Chain& chain, theory::Substitution& windows) {
  label = chain.label;
  std::set<std::int64_t> cuts = {1};
  std::int64_t exclusive_until = 0;
  for (const Window& one : chain.windows) {
    cuts.insert({one.from, one.to + 1});
    if (one.from > 1) exclusive_until = std::max(exclusive_until, one.to);
  }
  const bool lasts = exclusive_until == 0 && can_repeat_at_once(chain.trigger);
  if (chain.starts_triggered || lasts) cuts.insert(2);
  const Term keep = and_not(chain.kept, chain.trigger);
  std::map<std::int64_t, Term> active;
  Terms too_soon;
  Term start = chain.trigger;
  for (auto cut = cuts.begin(); std::next(cut) != cuts.end(); ++cut) {
    const std::int64_t last = *std::next(cut) - 1;
    Segment segment;
    if (last == 1) {
      segment.active = segment.ends = delayed(start, chain.starts_triggered);
    } else {
      segment = add_segment(start, keep, last - *cut + 1);
    }
    active[*cut] = segment.active;
    if (last < exclusive_until) too_soon.push_back(segment.active);
    if (last == exclusive_until) too_soon.push_back(and_not(segment.active, segment.ends));
    start = conjunction({segment.ends, keep});
  }
  for (const Window& one : chain.windows) {
    Terms inside;
    for (const auto& [age, flag] : active) {
      if (one.from <= age && age <= one.to) inside.push_back(flag);
    }
    windows[one.placeholder] = disjunction(inside);
  }
  if (exclusive_until == 0 || chain.trigger == first()) return;
  const Term overlap = conjunction({chain.trigger, chain.kept, disjunction(too_soon)});
  arena_.separations.push_back({negation(overlap), label});
}

void History::finish() {
  theory::Substitution windows;
  for (const Chain& chain : chains_) build(chain, windows);
  Expander expand(windows);
  arena_.change_state(std::ref(expand));
  for (Conditions* conditions : arena_.all_conditions()) {
    for (Condition& condition : *conditions) condition.formula = expand(condition.formula);
  }
}

}  // namespace stator::arena
