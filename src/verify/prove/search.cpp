#include "verify/prove/search.h"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <sstream>
#include <thread>

#include "logic/theory/solver.h"
#include "support/diagnostic.h"
#include "support/process.h"
#include "verify/prove/blaster.h"
#include "verify/prove/clocks.h"
#include "verify/prove/enumeration.h"
#include "verify/prove/induction.h"
#include "verify/prove/invariants.h"
#include "verify/prove/pdr.h"
#include "verify/prove/ranking.h"
#include "verify/prove/refinement.h"
#include "verify/prove/zones.h"

namespace stator::prove {
namespace {

constexpr double brief_seconds = 2, moderate_seconds = 6;
constexpr std::chrono::milliseconds head_start{250}, long_head_start{1'250};
constexpr int lower_priority = 10;
constexpr long brief_regions = 20'000;
constexpr int few_bits = 20, few_bits_for_loops = 14;
constexpr std::size_t many_counters = 6;  // whose zones are seldom few enough to list
constexpr int brief_depth = 2, full_depth = 64;

// A finding on its way out of a process: the method, and then any trace.
std::string encode_finding(const System& system, const Finding& finding) {
  std::ostringstream out;
  out << finding.method;
  if (!finding.trace) return out.str();
  const Trace trace = confirmed(system, *finding.trace);
  out << ' ' << trace.steps.size() << ' ' << trace.loop_start.value_or(trace.steps.size());
  for (const theory::Assignment& step : trace.steps) {
    theory::Evaluator values = theory::evaluator_at(step);
    for (const Term input : system.inputs) out << ' ' << values(input).get_str();
  }
  return out.str();
}

Finding decode_finding(const System& system, const std::string& text) {
  std::istringstream in(text);
  Finding finding;
  std::size_t length = 0, loop_start = 0;
  if (!(in >> finding.method >> length >> loop_start)) return finding;
  Trace trace{std::vector<theory::Assignment>(length)};
  if (loop_start < length) trace.loop_start = loop_start;
  for (theory::Assignment& step : trace.steps) {
    for (const Term input : system.inputs) {
      std::string number;
      in >> number;
      step[input] = Rational(number);
    }
  }
  return {trace, finding.method};
}

// In all its numbers together; nothing if one has no bound.
std::optional<int> number_bits(const System& system) {
  int total = 0;
  for (const Term variable : variables_of(system)) {
    if (!has_bits(variable)) return std::nullopt;
    if (variable.sort() != theory::Sort::boolean) total += bits_of(variable);
  }
  return total;
}

std::optional<Finding> on_all_bits(const System& system) {
  return by_diagrams(system, variables_of(system));
}

std::optional<Finding> on_control_bits(const System& system) {
  return by_diagrams(system, control_variables(system));
}

std::optional<Finding> by_deep_induction(const System& system) {
  return by_induction(system, full_depth);
}

bool has_few_bits(const System& system) {
  const std::optional<int> bits = number_bits(system);
  return bits && *bits <= (system.target ? few_bits : few_bits_for_loops);
}

std::optional<Finding> by_all_zones(const System& system) { return by_zones(system); }

std::optional<Finding> by_zones_on_bits(const System& system) {
  return by_zones(system, {.tracks_data = true});
}

bool has_many_counters(const System& system) { return counters_of(system).size() >= many_counters; }

// Only the registers of a requirement's circuit have names.
bool is_about_time(const System& system) {
  const Terms counters = counters_of(system);
  return !system.target || std::ranges::any_of(system.registers, [&](const Register& reg) {
    return !reg.name.empty() && std::ranges::count(counters, reg.value) > 0;
  });
}

// A run that this finds may only break a conjecture, so it is not shown.
std::optional<Finding> by_hints(const System& system, int depth) {
  const System hinted = with_hints(system);
  if (!system.target || hinted.terms() == system.terms()) return std::nullopt;
  const std::optional<Finding> found = by_induction(strengthened(hinted), depth);
  return found && !found->trace ? found : std::nullopt;
}

std::optional<Finding> by_likeliest(const System& given) {
  const bool is_timed = has_clocks(given);
  const bool is_control = is_timed && !has_data_registers(given);
  const ZoneOptions briefly{.regions = brief_regions};
  std::optional<Finding> found;
  if (is_control && has_many_counters(given)) found = by_fewer_clocks(strengthened(given));
  if (!found && is_control) found = by_zones(given, briefly);
  if (found) return found;
  if (has_few_bits(given) && is_timed == is_control) return on_all_bits(given);
  const System system = strengthened(given);
  if (system.target) found = by_induction(system, brief_depth);
  if (!found && !is_about_time(given)) found = by_hints(given, brief_depth);
  if (!found && is_timed && !is_control) found = by_zones(system, briefly);
  if (!found) found = by_ranking(system);
  if (!found) found = on_control_bits(system);
  if (!found && number_bits(system)) found = on_all_bits(system);
  return found;
}

// Z3 takes longer to start than most methods take to answer, so their processes inherit it.
void start_solver() {
  const Term x = theory::variable("x", theory::Sort::integer);
  theory::satisfiable(less(theory::number(0), x));
}

// The method runs on `subject`, which has no run that `system` lacks, and no other input.
Job job_for(const System& system, const System& subject, const Method& method) {
  return [&system, &subject, method]() -> std::optional<std::string> {
    try {
      if (const auto found = method(subject)) return encode_finding(system, *found);
    } catch (const Error& error) {
      if (error.status() != Status::unknown) throw;
      log_detail(error.message());
    }
    return std::nullopt;
  };
}

std::vector<Job> jobs_for(const System& system, const System& subject,
                          const std::vector<Method>& methods) {
  std::vector<Job> jobs;
  jobs.reserve(methods.size());
  for (const Method& method : methods) jobs.push_back(job_for(system, subject, method));
  return jobs;
}

// Those that do not wait for the solver to find invariants. The first is the best second choice.
std::vector<Method> direct_methods(const System& system) {
  std::vector<Method> methods;
  const std::optional<int> bits = number_bits(system);
  const bool is_timed = has_clocks(system);
  // Zones never find a loop, and may take long to give up.
  if (is_timed && !system.target && has_few_bits(system)) methods.emplace_back(on_all_bits);
  const bool is_control = is_timed && !has_data_registers(system);
  const bool is_crowded = is_control && has_many_counters(system);
  if (is_control && !is_crowded) {
    methods.insert(methods.end(), {by_fewer_clocks, by_all_zones});
  }
  if (bits) {
    const Method exhaustive = is_timed ? by_zones_on_bits : on_all_bits;
    // Where there are few bits and no clocks, the likeliest method is the exhaustive one.
    const bool is_deep = is_about_time(system) && (is_timed || !has_few_bits(system));
    methods.insert(methods.end(), {is_deep ? exhaustive : by_pdr, is_deep ? by_pdr : exhaustive});
  }
  if (is_crowded) methods.insert(methods.end(), {by_fewer_clocks, by_all_zones});
  if (bits > 0 && system.target) methods.emplace_back(by_enumeration);
  if (bits != 0) methods.emplace_back([](const System& s) { return by_hints(s, full_depth); });
  return methods;
}

std::optional<std::string> race_strengthened(const System& system) {
  const System stronger = strengthened(system);
  const bool is_changed = stronger.constraint != system.constraint ||
                          stronger.registers.size() != system.registers.size();
  const std::optional<int> bits = number_bits(system);
  const bool is_timed = has_clocks(system);
  std::vector<Method> methods;
  if (bits && is_changed) methods.emplace_back(by_pdr);
  if (bits && (is_changed || is_timed)) methods.emplace_back(on_all_bits);
  if (bits != 0) methods.emplace_back(by_deep_induction);
  if (bits != 0 && !system.target) methods.insert(methods.end(), {by_ranking, by_norms});
  if (control_variables(system).size() < variables_of(system).size()) {
    methods.emplace_back(on_control_bits);
  }
  if (is_timed && has_data_registers(system)) {
    methods.insert(methods.end(), {by_all_zones, by_fewer_clocks, by_zones_on_bits});
  } else if (is_timed && is_changed && has_many_counters(system)) {
    methods.emplace_back(by_fewer_clocks);
  }
  return race(jobs_for(system, stronger, methods));
}

std::vector<Job> all_jobs(const System& system) {
  std::vector<Job> jobs = jobs_for(system, system, direct_methods(system));
  jobs.emplace_back([&system] { return race_strengthened(system); });
  return jobs;
}

// Most systems are settled before the others start, and then they cost nothing. One of them gets a
// second processor, and the rest get what is left. Trying subsets of many clocks takes longer.
std::optional<std::string> race_with_head_start(const System& system) {
  const Job others = [&] {
    std::this_thread::sleep_for(head_start);
    std::vector<Job> jobs = all_jobs(system);
    const bool is_crowded = has_many_counters(system) && !has_data_registers(system);
    const auto delay = is_crowded ? long_head_start : head_start;
    for (std::size_t i = 1; i < jobs.size(); ++i) {
      jobs[i] = [job = jobs[i], delay] {
        std::this_thread::sleep_for(delay);
        std::ignore = nice(lower_priority);
        return job();
      };
    }
    return race(jobs);
  };
  return race({job_for(system, system, by_likeliest), others});
}

std::optional<Finding> decoded(const System& system, const std::optional<std::string>& answer) {
  return answer ? std::optional(decode_finding(system, *answer)) : std::nullopt;
}

}  // namespace

std::optional<Finding> race_methods(const System& system, const std::vector<Method>& methods) {
  return decoded(system, race(jobs_for(system, system, methods)));
}

std::optional<Finding> search(const System& system, Effort effort) {
  const Terms needed = system.terms();
  if (std::any_of(needed.begin(), needed.end(), std::mem_fn(&Term::is_false))) {
    return Finding{{}, "rewriting"};
  }
  if (!has_few_bits(system) || has_clocks(system)) start_solver();
  if (effort == Effort::full) return decoded(system, race(all_jobs(system)));
  const Job job = effort == Effort::least ? job_for(system, system, by_likeliest)
                                          : [&] { return race_with_head_start(system); };
  return decoded(system,
                 run_for(effort == Effort::moderate ? moderate_seconds : brief_seconds, job));
}

}  // namespace stator::prove
