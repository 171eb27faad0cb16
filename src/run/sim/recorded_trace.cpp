// A trace that has its outputs already, so that no device is needed.
#include <utility>

#include "run/sim/session.h"
#include "run/sim/trial.h"
#include "support/limits.h"
#include "verify/trace/csv_reader.h"

namespace stator::sim {

Report check_recorded_trace(const spec::Spec& spec, const std::string& path,
                            const RecordingOptions& options) {
  trace::CsvReader reader(path, spec, trace::Columns::all);
  monitor::Monitor monitor(
      spec, {reader.has(trace::Extra::env_fault), reader.has(trace::Extra::finished)});
  Recording recording(
      {spec, nullptr, monitor.verdict().requirements, reader.has(trace::Extra::loop)}, options);
  const Stage stage("checking the trace");
  bool in_loop = false;
  for (trace::CsvStep step; reader.next(step);) {
    if (monitor.steps() % batch_steps == 0) show_progress(monitor.steps(), std::nullopt);
    if (step.in_loop && !std::exchange(in_loop, true)) monitor.begin_loop();
    monitor.step(step.row, step.flags);
    recording.add(step.row, step.flags, step.in_loop, monitor);
  }
  if (in_loop) monitor.close_loop();
  Report report{.name = spec.name, .verdict = monitor.verdict(), .steps = monitor.steps()};
  recording.finish(report.verdict);
  write_junit(report, options.junit);
  return report;
}

}  // namespace stator::sim
