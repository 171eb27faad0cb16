// The result of checking a run, for people and for programs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "run/sim/timer_report.h"
#include "run/stimulus/coverage.h"
#include "support/json.h"
#include "verify/monitor/verdict.h"

namespace stator::sim {

struct Report {
  std::string name;          // of the controller
  std::string engine;        // empty for a recorded trace
  monitor::Verdict verdict;  // of the trace that failed, if one did, and else of the main run
  std::int64_t steps = 0;    // of the main run

  std::int64_t probes = 0, probe_steps = 0;
  std::int64_t loops = 0;           // probes that ended in a loop on which the assumptions hold
  std::int64_t unclosed_loops = 0;  // those in whose loop the state did not repeat in time
  std::vector<std::int64_t> probe_triggers;  // by requirement
  // A guarantee that broke in a probe, after which no way was found to keep the assumptions.
  std::optional<monitor::Breach> unconfirmed;
  std::optional<stimulus::Coverage> coverage;
  std::vector<TimerCoverage> timers;
  std::int64_t suggested_steps = 0;  // for the timers that never expired; 0 is no suggestion

  std::string failure_file;  // it holds the trace of `verdict`
  std::string interruption;  // why the device or the plant ended the run early
  std::string trace;         // as CSV, if it was to be kept

  std::int64_t triggers_in_probes(std::size_t requirement) const {
    return requirement < probe_triggers.size() ? probe_triggers[requirement] : 0;
  }
  Status status() const { return verdict.violation ? Status::no : Status::yes; }
};

std::string summary(const Report& report);  // lines of text, the first with PASS or FAIL
Json to_json(const Report& report);
void write_junit(const Report& report, const std::string& path);  // unless the path is empty

void show_progress(std::int64_t done, std::optional<std::int64_t> steps);

// Shows a violation or a broken assumption on standard error, at its place in the specification.
void print_diagnostics(const Report& report);

}  // namespace stator::sim
