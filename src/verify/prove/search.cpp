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
#include "verify/prove/enumeration.h"
#include "verify/prove/induction.h"
#include "verify/prove/invariants.h"
#include "verify/prove/pdr.h"
#include "verify/prove/ranking.h"
#include "verify/prove/refinement.h"
#include "verify/prove/zones.h"

namespace stator::prove {
namespace {

constexpr double brief_seconds = 2;
constexpr std::chrono::milliseconds head_start{400};
constexpr int lower_priority = 10;
constexpr long brief_regions = 20'000;
constexpr int few_bits = 20, few_bits_for_loops = 14;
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
  return by_zones(system, {.widest_control_bits = 8, .tracks_data = true});
}

std::optional<Finding> by_likeliest(const System& given) {
  const bool is_timed = has_clocks(given);
  const bool is_control = is_timed && !has_data_registers(given);
  const ZoneOptions briefly{.regions = brief_regions};
  std::optional<Finding> found;
  if (is_control) found = by_zones(given, briefly);
  if (found) return found;
  if (has_few_bits(given) && is_timed == is_control) return on_all_bits(given);
  const System system = strengthened(given);
  found = system.target ? by_induction(system, brief_depth) : by_ranking(system);
  if (!found && is_timed && !is_control) found = by_zones(system, briefly);
  if (!found) found = on_control_bits(system);
  if (!found && number_bits(system)) found = on_all_bits(system);
  return found;
}

// Z3 takes longer to start than most methods take to answer, so their processes inherit it.
void start_solver() {
  const Term x = theory::variable("x", theory::Sort::integer);
  theory::satisfiable(less(theory::number(0), x));
}

Method after_strengthening(const Method& method) {
  return [method](const System& system) { return method(strengthened(system)); };
}

std::vector<Method> methods_for(const System& system) {
  std::vector<Method> methods;
  const std::optional<int> bits = number_bits(system);
  const bool has_data = control_variables(system).size() < variables_of(system).size();
  if (bits) methods = {after_strengthening(on_all_bits), after_strengthening(by_pdr)};
  if (bits > 0 && system.target) methods.emplace_back(by_enumeration);
  if (bits != 0 && !system.target) methods.push_back(after_strengthening(by_ranking));
  if (bits != 0) methods.push_back(after_strengthening(by_deep_induction));
  if (has_data) methods.push_back(after_strengthening(on_control_bits));
  if (has_clocks(system)) {
    methods.push_back(has_data_registers(system) ? after_strengthening(by_all_zones)
                                                 : by_all_zones);
    methods.push_back(after_strengthening(by_zones_on_bits));
  }
  return methods;
}

std::vector<Job> jobs_for(const System& system, const std::vector<Method>& methods) {
  std::vector<Job> jobs;
  jobs.reserve(methods.size());
  for (const Method& method : methods) {
    jobs.emplace_back([&system, method]() -> std::optional<std::string> {
      try {
        if (const auto found = method(system)) return encode_finding(system, *found);
      } catch (const Error& error) {
        if (error.status() != Status::unknown) throw;
        log_detail(error.message());
      }
      return std::nullopt;
    });
  }
  return jobs;
}

// Most systems are settled before the others start, and then they cost nothing.
std::optional<std::string> race_with_head_start(const System& system) {
  std::vector<Job> jobs = jobs_for(system, {by_likeliest});
  jobs.emplace_back([&] {
    std::this_thread::sleep_for(head_start);
    std::ignore = nice(lower_priority);
    return race(jobs_for(system, methods_for(system)));
  });
  return race(jobs);
}

std::optional<Finding> decoded(const System& system, const std::optional<std::string>& answer) {
  return answer ? std::optional(decode_finding(system, *answer)) : std::nullopt;
}

}  // namespace

std::optional<Finding> race_methods(const System& system, const std::vector<Method>& methods) {
  return decoded(system, race(jobs_for(system, methods)));
}

std::optional<Finding> search(const System& system, Effort effort) {
  const Terms needed = system.terms();
  if (std::any_of(needed.begin(), needed.end(), std::mem_fn(&Term::is_false))) {
    return Finding{{}, "rewriting"};
  }
  if (!has_few_bits(system) || has_clocks(system)) start_solver();
  if (effort == Effort::full) return race_methods(system, methods_for(system));
  const Job job = effort == Effort::brief ? [&] { return race_with_head_start(system); }
                                          : jobs_for(system, {by_likeliest})[0];
  return decoded(system, run_for(brief_seconds, job));
}

}  // namespace stator::prove
