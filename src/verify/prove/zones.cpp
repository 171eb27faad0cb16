#include "verify/prove/zones.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "support/diagnostic.h"
#include "verify/prove/predicates.h"
#include "verify/prove/zone_paths.h"

namespace stator::prove {
namespace {

constexpr int narrow_register_bits = 8, narrow_input_bits = 4;
constexpr std::size_t longest_trace = 100'000;
constexpr std::size_t most_subsets = 200;
constexpr long regions_for_a_subset = 5'000;

Term round_counter() {
  const Rational most = power_of_two(widest_clock_bits - 1);
  return theory::variable("|rounds", theory::Sort::integer, {Rational(0), most});
}

// An infinite fair run reaches this one's target.
System with_rounds_counted(const System& system) {
  testers::Machine machine = machine_of(system);
  Terms earlier, met;
  for (const Term fair : system.fair) {
    earlier.push_back(system.fair.size() == 1 ? theory::truth(false)
                                              : theory::fresh_variable(theory::Sort::boolean));
    met.push_back(theory::disjunction({earlier.back(), fair}));
  }
  const Term ends_round = theory::conjunction(met);
  for (std::size_t i = 0; i < met.size() && met.size() > 1; ++i) {
    machine.define({earlier[i], theory::conjunction({met[i], negation(ends_round)})});
  }
  const Term rounds = round_counter();
  const Term is_last = equal(rounds, theory::number(rounds.range().hi.value_or(0)));
  const Term counts = theory::conjunction({ends_round, negation(is_last)});
  machine.define({rounds, ite(counts, rounds + theory::number(1), rounds)});
  return make_system(machine, {system.constraint, is_last});
}

Terms counters_above(const System& system, int bits) {
  Terms counters = counters_of(system);
  std::erase_if(counters, [&](Term counter) { return bits_of(counter) <= bits; });
  return counters;
}

Terms narrow_variables(const System& system) {
  return control_variables(system, narrow_register_bits, narrow_input_bits);
}

// Whether a guard tells more of the clock than that it is at an end of its range.
bool is_timing(const TimedSystem& timed, int index) {
  const Interval range = timed.clocks[index].range;
  return std::ranges::any_of(timed.differences, [&](const Difference& each) {
    const auto is_inner = [&](Bound most) { return most > range.lo && most < range.hi - 1; };
    if (each.i != index) return each.j == index;
    return each.j != 0 || std::ranges::any_of(each.thresholds, is_inner);
  });
}

// A counter that is also read as a number is better as control if it is narrow, as an index is, and
// as data if it times nothing, as a position does not.
Terms clocks_of(const System& system, const ZoneOptions& options = {}) {
  const TimedSystem timed =
      with_clocks(system, counters_above(system, options.widest_control_bits));
  Terms clocks;
  for (int i = 1; i < std::ssize(timed.clocks); ++i) {
    const Term counter = timed.clocks[i].variable;
    const bool is_narrow = bits_of(counter) <= 2 * options.widest_control_bits;
    const bool is_data = !options.tracks_data && !is_timing(timed, i);
    if ((is_narrow || is_data) && std::ranges::count(timed.control.inputs, counter) > 0) continue;
    clocks.push_back(counter);
  }
  return clocks;
}

Terms data_registers(const System& system, const Terms& clocks) {
  const System control = with_clocks(system, clocks).control;
  const Terms narrow = narrow_variables(control);
  Terms data;
  for (const Register& reg : control.registers) {
    if (!std::binary_search(narrow.begin(), narrow.end(), reg.value)) data.push_back(reg.value);
  }
  return data;
}

// Only the most rounds matter, so a zone may as well hold every lesser count.
std::vector<Zone::Slack> fewer_rounds(const TimedSystem& timed, const Zone& all_values) {
  std::vector<Zone::Slack> slacks;
  for (int j = 1; j < all_values.size(); ++j) {
    if (timed.clocks[j].variable != round_counter()) continue;
    for (int i = 0; i < all_values.size(); ++i) slacks.push_back({i, j, all_values.bound(i, j)});
  }
  return slacks;
}

// One way to divide the registers into clocks, bits and data.
class Attempt {
 public:
  Attempt(const System& system, const Terms& clocks, bool tracks_data)
      : system_(system),
        timed_(with_clocks(system, clocks)),
        abstraction_(timed_.control, tracks_data ? control_variables(timed_.control, 64, 64)
                                                 : narrow_variables(timed_.control)) {}

  std::optional<Finding> run(long regions, bool tries_coarse) {
    if (tries_coarse && proves(Acceleration::coarse, regions)) return Finding{{}, "zones"};
    for (const Acceleration acceleration :
         {Acceleration::eager, Acceleration::gapless, Acceleration::loops}) {
      long budget = regions;
      const ZoneSearch::Outcome outcome = explore(acceleration, budget);
      log_detail(fmt::format("zones over {} clocks: {} after {} regions", timed_.clocks.size() - 1,
                             outcome == ZoneSearch::Outcome::safe ? "safe" : "no proof",
                             regions - budget));
      if (outcome == ZoneSearch::Outcome::safe || trace_) return Finding{trace_, "zones"};
      if (outcome == ZoneSearch::Outcome::exhausted || !has_long_cycle_) break;
    }
    return std::nullopt;
  }

  bool proves(Acceleration acceleration, long regions) {
    return explore(acceleration, regions) == ZoneSearch::Outcome::safe;
  }

 private:
  // Starts again whenever the solver rules out a step behind an alarm.
  ZoneSearch::Outcome explore(Acceleration acceleration, long& budget) {
    while (true) {
      ZoneGraph graph(timed_, abstraction_);
      const std::vector<Zone::Slack> slacks = fewer_rounds(timed_, graph.all_values());
      ZoneSearch search(graph, acceleration, slacks);
      const ZoneSearch::Outcome outcome = search.run(budget);
      if (outcome == ZoneSearch::Outcome::safe) {
        ensure(graph.is_safe_invariant(search.invariant()), "the zones are no invariant");
        ensure(!theory::satisfiable(timed_.mismatch), "the clocks differ from their counters");
      }
      if (outcome != ZoneSearch::Outcome::alarm || acceleration == Acceleration::coarse)
        return outcome;
      const ZoneTree& tree = search.tree();
      has_long_cycle_ = std::any_of(tree.begin(), tree.end(), [](const ZoneNode& node) {
        return node.cycle_start >= 0 && node.cycle_start != node.parent;
      });
      const auto run = run_to_alarm(graph, tree, slacks.empty() ? longest_trace : 0);
      if (abstraction_.has_atoms() && !realised(steps_behind_alarm(graph, tree))) continue;
      const std::optional<Trace> trace = run ? realised(*run) : std::nullopt;
      if (run && !trace) continue;
      if (trace) trace_ = as_run(system_, *trace);
      return outcome;
    }
  }

  // Inputs for each step by itself. If one has none, the abstraction loses it.
  std::optional<Trace> realised(const std::vector<ControlStep>& steps) {
    std::map<std::pair<int, int>, std::optional<theory::Assignment>> known;
    Trace trace;
    for (const auto& [from, to] : steps) {
      const auto [entry, is_new] = known.try_emplace({from.id(), to.id()});
      std::optional<theory::Assignment>& inputs = entry->second;
      if (is_new) inputs = abstraction_.realise(from, to);
      if (!inputs) continue;
      for (const Clock& clock : timed_.clocks) {
        if (clock.variable) inputs->erase(clock.variable);
      }
      trace.steps.push_back(*inputs);
    }
    return trace.steps.size() == steps.size() ? std::optional(trace) : std::nullopt;
  }

  const System& system_;
  TimedSystem timed_;
  Abstraction abstraction_;
  std::optional<Trace> trace_;
  bool has_long_cycle_ = false;  // in the latest search; if not, less acceleration changes nothing
};

// Whether it is safe even if the clocks that are not `kept` take any value in each step.
bool is_safe_with_only(const System& system, const Terms& clocks, const Terms& kept) {
  testers::Machine machine;
  for (const Register& reg : system.registers) {
    if (std::ranges::count(clocks, reg.value) == std::ranges::count(kept, reg.value)) {
      machine.define(reg);
    }
  }
  const System freed = make_system(machine, system);
  const Terms left = clocks_of(freed);
  return Attempt(freed, left, false).proves(Acceleration::eager, regions_for_a_subset);
}

}  // namespace

bool has_clocks(const System& system) {
  return !counters_above(system, ZoneOptions().widest_control_bits).empty();
}

bool has_data_registers(const System& given) {
  const System system = given.target ? given : with_rounds_counted(given);
  return !data_registers(system, clocks_of(system)).empty();
}

std::optional<Finding> by_zones(const System& given, const ZoneOptions& options) {
  const System system = given.target ? given : with_rounds_counted(given);
  const Terms clocks = clocks_of(system, options);
  std::optional<Finding> found =
      Attempt(system, clocks, options.tracks_data).run(options.regions, options.tracks_data);
  if (found || options.tracks_data) return found;
  const System finer = with_predicates(system, data_registers(system, clocks));
  if (finer.registers.size() == system.registers.size()) return std::nullopt;
  return Attempt(finer, clocks, false).run(options.regions, false);
}

// Each subset has the nearest clock, and they come in order of size.
std::optional<Finding> by_fewer_clocks(const System& given) {
  const System system = given.target ? given : with_rounds_counted(given);
  const Terms clocks = clocks_of(system);
  if (clocks.size() < 2) return std::nullopt;
  std::vector<Terms> subsets{{clocks[0]}};
  for (std::size_t i = 0; i < subsets.size() && i < most_subsets; ++i) {
    const Terms kept = subsets[i];
    if (kept.size() == clocks.size()) break;
    if (is_safe_with_only(system, clocks, kept)) return Finding{{}, "zones"};
    for (auto more = std::ranges::find(clocks, kept.back()) + 1; more != clocks.end(); ++more) {
      subsets.emplace_back(kept).push_back(*more);
    }
  }
  return std::nullopt;
}

}  // namespace stator::prove
