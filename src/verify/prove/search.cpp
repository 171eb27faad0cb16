#include "verify/prove/search.h"

#include <algorithm>
#include <sstream>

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

namespace stator::prove {
namespace {

constexpr double brief_seconds = 2;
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

std::optional<Finding> by_likeliest(const System& given) {
  if (has_few_bits(given)) return on_all_bits(given);
  const System system = strengthened(given);
  std::optional<Finding> found =
      system.target ? by_induction(system, brief_depth) : by_ranking(system);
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

}  // namespace

std::optional<Finding> race_methods(const System& system, const std::vector<Method>& methods,
                                    std::optional<double> seconds) {
  std::vector<Job> jobs;
  jobs.reserve(methods.size());
  for (const Method& method : methods) {
    jobs.emplace_back([&]() -> std::optional<std::string> {
      try {
        if (const auto found = method(system)) return encode_finding(system, *found);
      } catch (const Error& error) {
        if (error.status() != Status::unknown) throw;
        log_detail(error.message());
      }
      return std::nullopt;
    });
  }
  const std::optional<std::string> answer = seconds ? run_for(*seconds, jobs.at(0)) : race(jobs);
  return answer ? std::optional(decode_finding(system, *answer)) : std::nullopt;
}

std::optional<Finding> search(const System& system, Effort effort) {
  const Terms needed = system.terms();
  if (std::any_of(needed.begin(), needed.end(), std::mem_fn(&Term::is_false))) {
    return Finding{{}, "rewriting"};
  }
  if (!has_few_bits(system)) start_solver();
  if (effort == Effort::brief) return race_methods(system, {by_likeliest}, brief_seconds);
  std::vector<Method> methods;
  const std::optional<int> bits = number_bits(system);
  if (bits) methods = {after_strengthening(on_all_bits), after_strengthening(by_pdr)};
  if (bits > 0 && system.target) methods.emplace_back(by_enumeration);
  if (bits != 0 && !system.target) methods.push_back(after_strengthening(by_ranking));
  if (bits != 0) methods.push_back(after_strengthening(by_deep_induction));
  if (control_variables(system).size() < variables_of(system).size()) {
    methods.push_back(after_strengthening(on_control_bits));
  }
  return race_methods(system, methods);
}

}  // namespace stator::prove
