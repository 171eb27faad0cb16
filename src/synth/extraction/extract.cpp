// The machine is minimised twice. The first pass finds the timers that the strategy needs. Those
// that never run together then share a counter, and the second pass reads the counters' ends in
// place of the timers' expiries.
#include "synth/extraction/extract.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.h"
#include "synth/extraction/arms.h"
#include "synth/extraction/retiming.h"

namespace stator::extraction {
namespace {

using timed::Clock;
using timed::Kind;

// In literals, of which a look-up table holds about three.
constexpr int cost_of_latch = 2, cost_of_counter_bit = 3, cost_of_atom = 6, cost_of_bound = 16;

using Counter = std::vector<const Clock*>;  // the timers that share it, the longest first

int width_of(const Counter& counter) { return bits_for(0, counter[0]->timer.duration - 1); }

class Extractor {
 public:
  Extractor(const timed::Solution& solution, arena::Arena arena, arena::Names& names)
      : solution_(solution),
        encoding_(*solution.encoding),
        arena_(std::move(arena)),
        names_(names),
        care_(solution.steps),
        minimiser_(encoding_) {}

  Logic run() && {
    for (const int stale : encoding_.all({Kind::end})) minimiser_.banned.insert(stale);
    add_outputs();
    add_latches();
    observe_state();
    share_counters(needed_timers());
    std::vector<std::vector<int>> optional;
    for (const int variable : encoding_.all({Kind::bound, Kind::loose_atom, Kind::atom}))
      optional.push_back({variable});
    for (const auto& [variable, signal] : latches_) optional.push_back({variable});
    minimiser_.cost_of_state = [&](const std::set<int>& read) { return cost_of_flags(read); };
    write(minimiser_.run(care_, optional));
    return std::move(logic_);
  }

 private:
  struct Output {
    Term variable;
    Arms arms;
    std::vector<int> signals;
  };

  int add_signal(Signal signal) {
    minimiser_.signals.push_back(std::move(signal));
    return static_cast<int>(minimiser_.signals.size()) - 1;
  }

  int add_function(const bdd& value, std::vector<int> hidden = {}) {
    return add_signal({value, !value, std::move(hidden), dd::support_of(value)});
  }

  // An output may read those before it. The choices depend on all but the last, the turn.
  void add_outputs() {
    std::vector<int> hidden = encoding_.all({Kind::output});
    for (const Term variable : solution_.decided) {
      const bool is_port = variable != solution_.turn;
      if (!is_port) hidden = encoding_.bits(variable);
      Output& output = outputs_.emplace_back(Output{variable, arms_of(variable, care_, encoding_)});
      for (Arms::Arm& arm : output.arms.arms) {
        arm.signal.hidden = hidden;
        output.signals.push_back(add_signal(arm.signal));
        if (is_port) minimiser_.roots.push_back(output.signals.back());
      }
      for (const int bit : encoding_.bits(variable)) {
        std::erase(hidden, bit);
        minimiser_.needs[bit] = output.signals;
      }
      if (is_port) continue;
      for (const int bit : encoding_.bits(arena_.previous_of(variable)->value))
        minimiser_.needs[bit] = output.signals;
    }
  }

  void add_latches() {
    for (const timed::StateBit& bit : encoding_.state) {
      if (encoding_[bit.now].term.sort() != theory::Sort::boolean) continue;
      minimiser_.needs[bit.now] = {latches_[bit.now] = add_function(bit.next)};
    }
  }

  // The data path reads flags of the controller through wires, which read nothing but state.
  void observe_state() {
    arena::Arena data = arena_;
    data.timers.clear();
    std::erase_if(data.registers, [&](const arena::Register& stored) {
      return stored.value.sort() == theory::Sort::boolean && encoding_.has_bits(stored.value);
    });
    Terms roots;
    for (const auto& [output, function] : data.functions) roots.push_back(function);
    for (const arena::Register& stored : data.registers) {
      if (encoding_.has_bits(stored.value)) roots.push_back(stored.value);
    }
    const std::vector<int> signals =
        encoding_.all({Kind::input, Kind::output, Kind::atom, Kind::loose_atom});
    for (const int atom : encoding_.all({Kind::atom, Kind::loose_atom})) {
      for (const Term variable : data.cone_of({encoding_[atom].term})) {
        if (is_flag(variable)) minimiser_.needs[atom].push_back(observe(variable, signals));
      }
    }
    for (const Term variable : data.cone_of(roots)) {
      if (is_flag(variable)) minimiser_.roots.push_back(observe(variable, signals));
    }
    logic_.functions = data.functions;
    logic_.registers = data.registers;
  }

  bool is_flag(Term variable) {
    if (variable.sort() != theory::Sort::boolean || !encoding_.has_bits(variable)) return false;
    const Kind kind = encoding_[encoding_.bits(variable)[0]].kind;
    return kind == Kind::state || kind == Kind::expiry;
  }

  int observe(Term flag, const std::vector<int>& hidden) {
    if (!observed_.contains(flag)) observed_[flag] = add_function(encoding_.formula(flag), hidden);
    return observed_[flag];
  }

  // The variables that read a timer's count.
  std::vector<int> readers_of(const Clock& clock) const {
    const int number = static_cast<int>(&clock - encoding_.clocks.data()) + 1;
    std::vector<int> readers = encoding_.all({Kind::bound});
    std::erase_if(readers, [&](int variable) {
      return encoding_[variable].bound.left != number && encoding_[variable].bound.right != number;
    });
    readers.push_back(clock.expires);
    return readers;
  }

  std::vector<Counter> counters_for(const std::set<int>& read) {
    Counter timers;
    for (const Clock& clock : encoding_.clocks) {
      const std::vector<int> readers = readers_of(clock);
      if (std::any_of(readers.begin(), readers.end(), [&](int one) { return read.contains(one); }))
        timers.push_back(&clock);
    }
    std::stable_sort(timers.begin(), timers.end(), [](const Clock* a, const Clock* b) {
      return a->timer.duration > b->timer.duration;
    });
    std::vector<Counter> counters;
    for (const Clock* clock : timers) {
      auto shared = std::find_if(counters.begin(), counters.end(), [&](const Counter& counter) {
        return std::none_of(counter.begin(), counter.end(),
                            [&](const Clock* other) { return overlap(*clock, *other); });
      });
      if (shared == counters.end()) shared = counters.emplace(shared);
      shared->push_back(clock);
    }
    return counters;
  }

  // Both can be running after some step.
  bool overlap(const Clock& a, const Clock& b) {
    const auto [entry, is_new] = overlaps_.emplace(std::pair(&a, &b), false);
    if (is_new) {
      entry->second = dd::intersects(
          care_, encoding_.state_bit(a.running).next & encoding_.state_bit(b.running).next);
    }
    return entry->second;
  }

  int cost_of_flags(const std::set<int>& read) const {
    int cost = 0;
    for (const int variable : read) {
      const Kind kind = encoding_[variable].kind;
      if (kind == Kind::state) cost += cost_of_latch;
      if (kind == Kind::bound) cost += cost_of_bound;
      if (kind == Kind::loose_atom || kind == Kind::atom) cost += cost_of_atom;
    }
    return cost;
  }

  static int cost_of_counters(const std::vector<Counter>& counters) {
    int cost = 0;
    for (const Counter& counter : counters) {
      std::set<std::int64_t> ends;
      for (const Clock* clock : counter) ends.insert(clock->timer.duration);
      cost += width_of(counter) * (cost_of_counter_bit + static_cast<int>(ends.size()));
    }
    return cost;
  }

  std::vector<Counter> needed_timers() {
    Minimiser trial = minimiser_;
    std::vector<std::vector<int>> optional;
    for (const Clock& clock : encoding_.clocks) {
      trial.signals.push_back({clock.start, !clock.start, {}, dd::support_of(clock.start)});
      for (const int reader : readers_of(clock)) {
        trial.needs[reader].insert(
            trial.needs[reader].end(),
            {latches_.at(clock.running), static_cast<int>(trial.signals.size()) - 1});
      }
      optional.push_back(readers_of(clock));
      optional.back().push_back(clock.running);
    }
    if (optional.empty()) return {};
    trial.cost_of_state = [&](const std::set<int>& read) {
      return cost_of_flags(read) + cost_of_counters(counters_for(read));
    };
    const Minimiser::Result result = trial.run(care_, optional);
    for (const int variable : encoding_.all({Kind::bound, Kind::expiry})) {
      if (encoding_[variable].kind == Kind::expiry || !result.read.contains(variable))
        minimiser_.banned.insert(variable);
    }
    for (const Clock& clock : encoding_.clocks) {
      if (!result.read.contains(clock.running) &&
          !result.formulas.contains(latches_.at(clock.running))) {
        minimiser_.banned.insert(clock.running);
      }
    }
    for (const auto& [variable, signal] : latches_) {
      if (!result.formulas.contains(signal)) minimiser_.banned.insert(variable);
    }
    return counters_for(result.read);
  }

  void share_counters(const std::vector<Counter>& counters) {
    logic_.cost += cost_of_counters(counters);
    for (const Counter& counter : counters) add_shared_counter(counter);
    for (const int variable : encoding_.all({Kind::bound})) {
      if (minimiser_.banned.contains(variable)) continue;
      const timed::Bound& bound = encoding_[variable].bound;
      for (const int clock : {bound.left, bound.right}) {
        if (clock != 0)
          minimiser_.needs[variable].push_back(counting_.at(&encoding_.clocks[clock - 1]).second);
      }
      logic_.functions[encoding_[variable].term] =
          less_equal(steps_left(bound.left) - steps_left(bound.right), theory::number(bound.limit));
    }
  }

  Term steps_left(int number) const {
    if (number == 0) return theory::number(0);
    const Clock& clock = encoding_.clocks[number - 1];
    return theory::number(clock.timer.duration - 1) - counting_.at(&clock).first;
  }

  void add_shared_counter(const Counter& counter) {
    std::vector<std::string> served;
    bdd counts = bddfalse, is_busy = bddfalse;
    for (const Clock* clock : counter) {
      counts |= encoding_.state_bit(clock->running).next - clock->start;
      is_busy |= bdd_ithvar(clock->running);
      served.push_back(fmt::format("{} ({} steps)", clock->timer.name, clock->timer.duration));
    }
    served.erase(std::unique(served.begin(), served.end()), served.end());
    const std::string name = names_.fresh(counter[0]->timer.name + "_count");
    const Term wire = names_.flag("$" + name + "_runs");
    const Term count = add_counter(logic_, name, counter[0]->timer.duration, wire,
                                   "Times " + listed(served) + ".");
    const int signal = add_signal({counts, !counts});
    wires_.emplace_back(wire, signal);
    std::map<std::int64_t, bdd> ends;
    for (const Clock* clock : counter) {
      counting_[clock] = {count, signal};
      const std::int64_t duration = clock->timer.duration;
      if (!ends.contains(duration)) {
        const Term is_over = equal(count, theory::number(duration - 1));
        const int variable = encoding_.add_end(is_over);
        logic_.names[is_over] = names_.fresh(clock->timer.name + "_over");
        minimiser_.needs[variable] = {signal};
        ends[duration] = bdd_ithvar(variable);
        care_ &= ends[duration] >> is_busy;
      }
      const bdd runs = bdd_ithvar(clock->running);
      care_ &= runs >> bdd_biimp(bdd_ithvar(clock->expires), ends[duration]);
      for (const auto& [longer, end] : ends) {
        if (longer > duration) care_ -= runs & end;
      }
    }
  }

  void write(const Minimiser::Result& result) {
    logic_.cost += result.cost;
    const auto is_needed = [&](int signal) { return result.formulas.contains(signal); };
    const auto formula = [&](int signal) {
      return is_needed(signal) ? result.formulas.at(signal).term : theory::truth(false);
    };
    for (const Output& output : outputs_) {
      Terms wires;
      for (std::size_t i = 0; i < output.signals.size(); ++i) {
        wires.push_back(formula(output.signals[i]));
        if (wires.back().is_constant()) continue;
        wires.back() = names_.flag("$" + output.arms.arms[i].name);
        wires_.emplace_back(wires.back(), output.signals[i]);
      }
      logic_.functions[output.variable] = output.arms.value(wires);
    }
    theory::Substitution seen;
    for (const auto& [flag, signal] : observed_) {
      wires_.emplace_back(seen[flag] = names_.flag("$" + flag.name()), signal);
    }
    for (auto& [output, function] : logic_.functions) function = substitute(function, seen);
    for (arena::Register& stored : logic_.registers) stored.next = substitute(stored.next, seen);
    theory::Substitution atoms;
    for (const int atom : encoding_.all({Kind::atom, Kind::loose_atom})) {
      atoms[encoding_[atom].term] = substitute(encoding_[atom].term, seen);
    }
    for (const auto& [wire, signal] : wires_)
      logic_.wires.emplace_back(wire, substitute(formula(signal), atoms));
    for (const auto& [variable, signal] : latches_) {
      if (!result.read.contains(variable)) continue;
      logic_.latches.push_back({encoding_[variable].term, substitute(formula(signal), atoms),
                                encoding_.state_bit(variable).initial ? 1 : 0});
    }
  }

  const timed::Solution& solution_;
  timed::Encoding& encoding_;
  arena::Arena arena_;
  arena::Names& names_;
  bdd care_;
  Minimiser minimiser_;
  std::vector<Output> outputs_;
  std::map<int, int> latches_;  // the signal of each one's next value
  std::map<Term, int> observed_;
  std::vector<std::pair<Term, int>> wires_;
  std::map<std::pair<const Clock*, const Clock*>, bool> overlaps_;
  std::map<const Clock*, std::pair<Term, int>> counting_;  // its count, and the signal that runs it
  Logic logic_;
};

}  // namespace

Logic extract(const timed::Solution& solution, arena::Names& names) {
  arena::Arena arena = solution.arena;
  arena.functions = solution.functions;
  retime(arena, names);
  if (solution.encoding != nullptr) return Extractor(solution, std::move(arena), names).run();
  Logic logic{arena.functions};
  add_plain_state(logic, arena, names);
  return logic;
}

}  // namespace stator::extraction
