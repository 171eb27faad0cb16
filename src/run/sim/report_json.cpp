// A report as JSON.
#include "run/sim/report.h"

namespace stator::sim {

namespace {

Json breach_json(const std::optional<monitor::Breach>& breach) {
  if (!breach) return {};
  return Json()
      .set("kind", monitor::to_text(breach->subject))
      .set("label", breach->label)
      .set("line", breach->place.line())
      .set("step", breach->step)
      .set("in_loop", breach->in_loop)
      .set("message", breach->message)
      .set("values", breach->values);
}

Json requirement_json(const monitor::RequirementState& requirement, std::int64_t probe_triggers) {
  const std::optional<std::int64_t>& triggers = requirement.triggers;
  return Json()
      .set("kind", monitor::to_text(requirement.subject))
      .set("label", requirement.label)
      .set("line", requirement.place.line())
      .set("status", monitor::to_text(requirement.standing))
      .set("triggers", triggers ? Json(*triggers + probe_triggers) : Json())
      .set("main_run_triggers", triggers ? Json(*triggers) : Json());
}

Json coverage_json(const stimulus::Coverage& coverage) {
  std::vector<Json> states, cases;
  for (const auto& [latches, steps] : coverage.states) {
    states.push_back(Json().set("latches", latches).set("steps", steps));
  }
  for (const auto& [name, steps] : coverage.cases) {
    cases.push_back(Json().set("case", name).set("steps", steps));
  }
  return Json()
      .set("complete", coverage.is_complete)
      .set("more_states", coverage.has_more_states)
      .set("states", states)
      .set("cases", cases);
}

}  // namespace

Json to_json(const Report& report) {
  const monitor::Verdict& verdict = report.verdict;
  std::vector<Json> requirements, open;
  for (const monitor::RequirementState& each : verdict.requirements) {
    const std::int64_t in_probes = report.triggers_in_probes(requirements.size());
    requirements.push_back(requirement_json(each, in_probes));
    if (each.standing == monitor::Standing::open) open.emplace_back(each.label);
  }
  Json object;
  object.set("result", verdict.violation ? "FAIL" : "PASS")
      .set("controller", report.name)
      .set("steps", report.steps)
      .set("violation", breach_json(verdict.violation))
      .set("broken_assumption", breach_json(verdict.broken_assumption))
      .set("stray_hint", breach_json(verdict.stray_hint))
      .set("excused", breach_json(verdict.excused ? verdict.excused : report.unconfirmed))
      .set("open", open)
      .set("requirements", requirements);
  if (!report.engine.empty()) object.set("engine", report.engine);
  if (verdict.finished) object.set("finished", *verdict.finished);
  if (report.probes > 0) {
    object.set("probes", Json()
                             .set("runs", report.probes)
                             .set("steps", report.probe_steps)
                             .set("loops", report.loops)
                             .set("unclosed_loops", report.unclosed_loops));
  }
  if (report.coverage) {
    object.set("coverage", coverage_json(*report.coverage))
        .set("timers", to_json(report.timers))
        .set("suggested_steps", report.suggested_steps > 0 ? Json(report.suggested_steps) : Json());
  }
  if (!report.failure_file.empty()) {
    object.set("failure", Json().set("file", report.failure_file).set("steps", verdict.steps));
  }
  if (!report.trace.empty()) object.set("csv", report.trace);
  return object;
}

}  // namespace stator::sim
