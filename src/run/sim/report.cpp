#include "run/sim/report.h"

#include <fmt/core.h>

#include <algorithm>

#include "run/sim/xml.h"
#include "support/limits.h"
#include "support/text.h"
#include "verify/trace/output_file.h"

namespace stator::sim {

namespace {

using monitor::RequirementState;
using monitor::Standing;
using monitor::Subject;

constexpr std::size_t most_listed_requirements = 40, most_listed_cases = 8;

std::string counted(std::int64_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string in_full(const monitor::Breach& breach) {
  return breach.values.empty() ? breach.message : breach.message + ": " + breach.values;
}

std::string headline(const Report& report) {
  const monitor::Verdict& verdict = report.verdict;
  if (verdict.violation) return "FAIL: " + in_full(*verdict.violation);
  std::string line =
      fmt::format("PASS: no violation in {} of {}", counted(report.steps, "step"), report.name);
  if (!report.engine.empty()) line += " on " + report.engine;
  const auto open = std::count_if(
      verdict.requirements.begin(), verdict.requirements.end(), [](const RequirementState& each) {
        return each.standing == Standing::open && each.subject != Subject::assumption;
      });
  if (verdict.broken_assumption) return line + ", but " + verdict.broken_assumption->message;
  if (verdict.stray_hint) line += ", but " + verdict.stray_hint->message;
  if (verdict.finished) return line + fmt::format("; finished at step {}", *verdict.finished);
  return open == 0 ? line : line + fmt::format("; {} still open", counted(open, "guarantee"));
}

// Of a long list, only those that need attention are shown.
std::string requirement_table(const Report& report, bool has_triggers) {
  const std::vector<RequirementState>& requirements = report.verdict.requirements;
  const bool shows_all =
      requirements.size() <= most_listed_requirements || verbosity() == Verbosity::verbose;
  std::size_t width = 0, hidden = 0;
  for (const RequirementState& each : requirements) width = std::max(width, each.label.size());
  std::string table;
  for (const RequirementState& each : requirements) {
    const std::int64_t in_probes = report.triggers_in_probes(&each - requirements.data());
    const bool is_idle = has_triggers && each.triggers == 0 && in_probes == 0;
    if (!shows_all && !is_idle &&
        (each.standing == Standing::holds || each.standing == Standing::met)) {
      ++hidden;
      continue;
    }
    std::string line = fmt::format("  {:10}  {:{}}  {:6}", monitor::to_text(each.subject),
                                   each.label, width, monitor::to_text(each.standing));
    if (has_triggers && each.triggers && each.standing != Standing::broken) {
      line += is_idle              ? "  never triggered"
              : each.triggers == 0 ? "  triggered in probes only"
                                   : "  triggered " + counted(*each.triggers, "time");
    }
    table += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return hidden == 0 ? table : table + fmt::format("  {} more hold\n", hidden);
}

std::string coverage_lines(const stimulus::Coverage& coverage) {
  std::vector<std::string> missed;
  for (const auto& [name, steps] : coverage.cases) {
    if (steps == 0) missed.push_back(name);
  }
  std::string text = fmt::format("coverage: {}{}", coverage.has_more_states ? "more than " : "",
                                 counted(coverage.states.size(), "controller state"));
  if (!coverage.cases.empty()) {
    text += fmt::format(", {} of {}", coverage.cases.size() - missed.size(),
                        counted(coverage.cases.size(), "Skolem case"));
  }
  text += coverage.is_complete ? "; that is all that can be reached\n" : "\n";
  for (std::size_t i = 0; i < missed.size() && !coverage.is_complete; ++i) {
    if (i == most_listed_cases) return text + fmt::format("  and {} more\n", missed.size() - i);
    text += "  not reached: " + missed[i] + '\n';
  }
  return text;
}

std::string probe_line(const Report& report) {
  std::string line = fmt::format("probes: {} from reset, {}", counted(report.probes, "run"),
                                 counted(report.probe_steps, "step"));
  if (report.loops + report.unclosed_loops > 0) {
    line += "; liveness judged on " + counted(report.loops, "loop");
  }
  if (report.unclosed_loops > 0) line += fmt::format(", {} more left open", report.unclosed_loops);
  return line + '\n';
}

std::string junit_case(const Report& report, Subject subject, const std::string& label,
                       const char* outcome, const std::string& message) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}.{}" name="{}")", xml_text(report.name),
                  monitor::to_text(subject), xml_text(label));
  if (outcome == nullptr) return start + "/>\n";
  return fmt::format("{}>\n      <{} message=\"{}\"/>\n    </testcase>\n", start, outcome,
                     xml_text(message));
}

// What was said before the run, and what it has found that is no failure.
std::string junit_warnings(const Report& report) {
  std::vector<std::string> lines = issued_warnings();
  const monitor::Verdict& verdict = report.verdict;
  for (const auto& breach :
       {verdict.broken_assumption, verdict.stray_hint, verdict.excused, report.unconfirmed}) {
    if (breach && report.interruption.empty()) lines.push_back("warning: " + in_full(*breach));
  }
  if (lines.empty()) return "";
  for (std::string& line : lines) line = xml_text(line);
  return fmt::format("    <system-err>{}</system-err>\n", joined(lines, "\n"));
}

// Why a requirement has neither passed nor failed, or nothing.
std::string reason_to_skip(const RequirementState& requirement, const monitor::Verdict& verdict) {
  if (requirement.standing == Standing::open) return "still open at the end of the trace";
  if (requirement.standing != Standing::broken) return "";
  if (verdict.broken_assumption) return in_full(*verdict.broken_assumption);
  return verdict.violation ? "broken, after the first violation"
                           : "broken while an assumption is open";
}

}  // namespace

std::string summary(const Report& report) {
  const bool has_failed = report.verdict.violation.has_value();
  std::string text = headline(report) + '\n';
  text += requirement_table(report, !has_failed);
  if (report.probes > 0 && !has_failed) text += probe_line(report);
  if (report.coverage && !has_failed) text += coverage_lines(*report.coverage);
  if (!has_failed) text += timer_lines(report.timers, report.suggested_steps);
  if (!report.failure_file.empty()) {
    text += fmt::format("the failing trace has {}; replay it with --trace {}\n",
                        counted(report.verdict.steps, "step"), report.failure_file);
  }
  return text;
}

// A test for each requirement, and one for all else that is checked.
void write_junit(const Report& report, const std::string& path) {
  if (path.empty()) return;
  const std::optional<monitor::Breach>& violation = report.verdict.violation;
  std::string cases;
  int skipped = 0;
  bool is_placed = false;
  for (const RequirementState& each : report.verdict.requirements) {
    const std::string reason = reason_to_skip(each, report.verdict);
    if (violation && violation->subject == each.subject && violation->label == each.label) {
      cases += junit_case(report, each.subject, each.label, "failure", in_full(*violation));
      is_placed = true;
    } else {
      cases += junit_case(report, each.subject, each.label, reason.empty() ? nullptr : "skipped",
                          reason);
      skipped += reason.empty() ? 0 : 1;
    }
  }
  const bool is_of_ports = violation && !is_placed;
  cases += junit_case(report, Subject::port, "types, control ports and objectives",
                      is_of_ports ? "failure" : nullptr, is_of_ports ? in_full(*violation) : "");
  const int errors = report.interruption.empty() ? 0 : 1;
  if (errors > 0)
    cases += junit_case(report, Subject::port, "the run", "error", report.interruption);
  cases += junit_warnings(report);
  trace::OutputFile file(path);
  file.write(fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{}" tests="{}" failures="{}" errors="{}" skipped="{}">
{}  </testsuite>
</testsuites>
)",
                         xml_text(report.name), report.verdict.requirements.size() + 1 + errors,
                         violation ? 1 : 0, errors, skipped, cases));
  file.commit();
}

void show_progress(std::int64_t done, std::optional<std::int64_t> steps) {
  Stage::set_progress(fmt::format("{}{} steps", done, steps ? fmt::format(" of {}", *steps) : ""));
}

void print_diagnostics(const Report& report) {
  const monitor::Verdict& verdict = report.verdict;
  if (const auto& breach = verdict.violation) {
    stator::report(Error(Status::no, in_full(*breach), breach->place));
    return;
  }
  if (const auto& breach = verdict.broken_assumption) {
    warn(in_full(*breach), breach->place, "so the guarantees need not hold on this trace");
  }
  if (const auto& breach = verdict.stray_hint) {
    warn(in_full(*breach), breach->place,
         "so constraints and objectives are not checked from there on; the guarantees still are");
  }
  if (const auto& breach = verdict.excused) {
    warn(in_full(*breach), breach->place,
         verdict.broken_assumption || verdict.finished
             ? "an assumption fails too, so the specification holds"
             : "this counts only if the assumptions go on to hold, which the trace does not show");
  } else if (const auto& unconfirmed = report.unconfirmed) {
    warn(
        "in a probe, " + in_full(*unconfirmed), unconfirmed->place,
        "this counts only if the assumptions go on to hold, and no run was found on which they do");
  }
}

}  // namespace stator::sim
