#include "synth/extraction/counters.h"

#include <fmt/core.h>

#include <algorithm>

#include "support/text.h"

namespace stator::extraction {
namespace {

using timed::Clock;
using timed::Kind;

constexpr int cost_of_counter_bit = 3;

using Counter = std::vector<const Clock*>;  // the timers that share it, the longest first

int cost_of(const std::vector<Counter>& counters) {
  int cost = 0;
  for (const Counter& counter : counters) {
    std::set<std::int64_t> ends;
    for (const Clock* clock : counter) ends.insert(clock->timer.duration);
    cost += bits_for(0, *ends.rbegin() - 1) * (cost_of_counter_bit + static_cast<int>(ends.size()));
  }
  return cost;
}

class CounterAllocator {
 public:
  explicit CounterAllocator(Draft& draft) : draft_(draft), encoding_(draft.encoding) {}

  std::vector<std::vector<int>> run() && {
    const std::vector<Counter> counters = needed_counters();

    for (const Counter& counter : counters) add(counter);
    for (const int variable : encoding_.all({Kind::bound})) {
      if (!draft_.minimiser.banned.contains(variable)) add_comparator(variable);
    }
    return std::move(optional_);
  }

 private:
  struct Count {
    Term value;
    int wire = 0, runs = 0;  // the variable and the signal that let it count
  };

  bdd runs_next(const Clock& clock) { return encoding_.state_bit(clock.running).next; }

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

  bool overlap(const Clock& a, const Clock& b) {
    const auto [entry, is_new] = overlaps_.emplace(std::pair(a.running, b.running), false);
    if (is_new) entry->second = dd::intersects(draft_.care, runs_next(a) & runs_next(b));
    return entry->second;
  }

  std::vector<Counter> counters_for(const std::set<int>& read) {
    Counter timers;
    for (const Clock& clock : encoding_.clocks) {
      const std::vector<int> readers = readers_of(clock);
      const auto is_read = [&](int variable) { return read.contains(variable); };
      if (std::any_of(readers.begin(), readers.end(), is_read)) timers.push_back(&clock);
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

  // Minimises the machine as if each timer had a counter. What that does without stays banned.
  std::vector<Counter> needed_counters() {
    if (encoding_.clocks.empty()) return {};
    if (encoding_.clocks.size() == 1) {
      draft_.minimiser.banned.insert(encoding_.clocks[0].expires);
      return {{&encoding_.clocks[0]}};
    }
    Draft trial = draft_;
    std::vector<std::vector<int>> optional;
    for (const Clock& clock : encoding_.clocks) {
      const int starts = trial.add_function(clock.start, level::latch);
      for (const int reader : readers_of(clock)) {
        std::vector<int>& needs = trial.minimiser.needs[reader];
        needs.insert(needs.end(), {trial.latches.at(clock.running).signal, starts});
      }
      optional.push_back(readers_of(clock));
      optional.back().push_back(clock.running);
    }
    trial.minimiser.cost_of_state = [&](const std::set<int>& read) {
      return draft_.cost_of_state(read) + cost_of(counters_for(read));
    };
    const Minimiser::Result result = trial.minimiser.run(draft_.care, optional);
    std::set<int>& banned = draft_.minimiser.banned;
    for (const int variable : encoding_.all({Kind::bound, Kind::expiry})) {
      if (encoding_[variable].kind == Kind::expiry || !result.read.contains(variable))
        banned.insert(variable);
    }
    for (const auto& [variable, latch] : draft_.latches) {
      if (!result.formulas.contains(latch.signal)) banned.insert(variable);
    }
    return counters_for(result.read);
  }

  std::string name_for(const Counter& counter) {
    const auto is_alike = [&](const Clock* clock) {
      return clock->timer.name == counter[0]->timer.name;
    };
    return std::all_of(counter.begin(), counter.end(), is_alike) ? counter[0]->timer.name : "phase";
  }

  void add(const Counter& counter) {
    std::vector<std::string> served;
    bdd counts = bddfalse, is_busy = bddfalse, is_done = bddfalse, is_busy_next = bddfalse;
    for (const Clock* clock : counter) {
      counts |= runs_next(*clock) - clock->start;
      is_busy |= bdd_ithvar(clock->running);
      is_done |= bdd_ithvar(clock->expires);
      is_busy_next |= runs_next(*clock);
      served.push_back(fmt::format("{} ({} steps)", clock->timer.name, clock->timer.duration));
    }
    served.erase(std::unique(served.begin(), served.end()), served.end());
    const std::string name = draft_.names.fresh(name_for(counter) + "_count");
    const std::string stem = name.ends_with("_count") ? name.substr(0, name.size() - 6) : name;
    const int runs = draft_.add_wire(stem + "_counts", {counts, !counts, level::counter_runs});
    draft_.relate(runs, bdd_biimp(bdd_ithvar(runs), counts));
    const Count count{add_counter(draft_.logic, name, counter[0]->timer.duration,
                                  encoding_[runs].term, "Times " + listed(served) + "."),
                      runs, draft_.wires.back().second};
    draft_.logic.control.insert(count.value);
    const std::size_t ends = add_ends(counter, count, is_busy);
    if (counter.size() == 1) return;

    // One flag for the counter may serve in place of one for each timer.
    const int busy = encoding_.add_derived(draft_.names.flag(stem + "_busy"));
    draft_.relate(busy, bdd_biimp(bdd_ithvar(busy), is_busy));
    draft_.add_latch(busy, is_busy_next, false);
    std::vector<int>& flags = optional_.emplace_back();
    for (const Clock* clock : counter) flags.push_back(clock->running);
    if (ends == 1) return;
    const int done = draft_.add_wire(
        stem + "_done", {is_done, is_busy - is_done, level::counter_is_done, {}, true});
    draft_.relate(done, is_busy >> bdd_biimp(bdd_ithvar(done), is_done));
    optional_.push_back({done});
  }

  // The comparison is made a step ahead, into a flip-flop, so that no other logic waits for it.
  int add_end(const Count& count, const Clock& clock) {
    const Term is_near = equal(count.value, theory::number(clock.timer.duration - 2));
    const int near = encoding_.add_derived(is_near);
    draft_.minimiser.banned.insert(near);
    const int variable = encoding_.add_derived(draft_.names.flag(clock.timer.name + "_over"));
    const Formula next{theory::conjunction({encoding_[count.wire].term, is_near}), {count.wire}, 1};
    draft_.latches[variable] = {draft_.add_signal({.level = level::latch, .formula = next})};
    draft_.minimiser.needs[variable] = {draft_.latches[variable].signal};
    return variable;
  }

  std::size_t add_ends(const Counter& counter, const Count& count, const bdd& is_busy) {
    std::map<std::int64_t, bdd> ends;
    for (const Clock* clock : counter) {
      counts_[clock] = count;
      const std::int64_t duration = clock->timer.duration;
      if (!ends.contains(duration)) {
        const int variable = add_end(count, *clock);
        ends[duration] = bdd_ithvar(variable);
        draft_.relate(variable, ends[duration] >> is_busy);
      }
      const bdd runs = bdd_ithvar(clock->running);
      draft_.care &= runs >> bdd_biimp(bdd_ithvar(clock->expires), ends[duration]);
      for (const auto& [longer, end] : ends) {
        if (longer > duration) draft_.care -= runs & end;
      }
    }
    return ends.size();
  }

  void add_comparator(int variable) {
    const auto steps_left = [&](int number) {
      if (number == 0) return theory::number(0);
      const Clock& clock = encoding_.clocks[number - 1];
      draft_.minimiser.needs[variable].push_back(counts_.at(&clock).runs);
      return theory::number(clock.timer.duration - 1) - counts_.at(&clock).value;
    };
    const timed::Bound& bound = encoding_[variable].bound;
    const Term left = steps_left(bound.left);
    draft_.logic.functions[encoding_[variable].term] =
        less_equal(left - steps_left(bound.right), theory::number(bound.limit));
  }

  Draft& draft_;
  timed::Encoding& encoding_;
  std::map<std::pair<int, int>, bool> overlaps_;
  std::map<const Clock*, Count> counts_;
  std::vector<std::vector<int>> optional_;
};

}  // namespace

std::vector<std::vector<int>> add_counters(Draft& draft) { return CounterAllocator(draft).run(); }

}  // namespace stator::extraction
