#include "run/sim/session.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "run/sim/plant.h"
#include "run/sim/probes.h"
#include "run/sim/shrink.h"
#include "run/stimulus/hold_schedule.h"
#include "support/limits.h"
#include "verify/trace/csv_reader.h"

namespace stator::sim {

namespace {

using monitor::Doubt;
using trace::Frames;

constexpr std::size_t history_words = 1 << 18;       // kept of a long run, for shrinking
constexpr std::size_t most_history_words = 1 << 24;  // where long timers ask for more
constexpr std::size_t measured_steps = 20'000;       // of a seeded run, for coverage and objectives
constexpr std::int64_t most_probe_steps = 30'000, least_shrink_steps = 20'000;
constexpr std::int64_t most_shrink_steps = 2'000'000;
constexpr std::size_t most_replayed_loop_steps = 1 << 18;

class Session {
 public:
  Session(const Bench& bench, const SessionOptions& options)
      : bench_(bench),
        options_(options),
        monitor_(bench.spec, bench.layout),
        objectives_(bench.spec, bench.layout, bench.circuit),
        meter_(bench.circuit, bench.layout),
        report_{bench.spec.name, bench.engine},
        history_(bench.layout.stride()),
        history_limit_(std::clamp(
            2 * history_.stride() * std::min<std::size_t>(monitor_.horizon(), most_history_words),
            history_words, most_history_words)) {}

  Report run() && {
    const Stage stage("simulating");
    if (!options_.trace.empty()) {
      replay_file();
    } else if (!options_.plant.empty()) {
      follow_plant();
    } else {
      generate();
    }
    report_.coverage = meter_.coverage();
    report_timers();
    write_junit(report_, options_.junit);
    return std::move(report_);
  }

 private:
  void replay_file() {
    trace::CsvReader reader(options_.trace, bench_.spec, trace::Columns::inputs, &bench_.layout);
    if (reader.has(trace::Extra::loop) && !options_.steps) {
      replay_lasso(read_steps(reader, std::numeric_limits<std::size_t>::max()));
      return;
    }
    begin_main_run();
    const std::int64_t steps = options_.steps.value_or(std::numeric_limits<std::int64_t>::max());
    while (monitor_.steps() < steps) {
      show_progress(monitor_.steps(), options_.steps);
      Frames batch = read_steps(reader, next_batch_size(steps)).steps;
      if (batch.empty()) break;
      feed(batch);
    }
    end(verdict_so_far());
    shrink_on_request();
  }

  Lasso read_steps(trace::CsvReader& reader, std::size_t most) const {
    Lasso lasso{Frames(bench_.layout.stride())};
    trace::CsvStep step;
    for (std::size_t at = 0; at < most && reader.next(step); ++at) {
      if (step.in_loop && !lasso.loop_start) lasso.loop_start = at;
      lasso.steps.resize(at + 1);
      for (std::size_t i = 0; i < step.row.size(); ++i) {
        const trace::Port& port = bench_.layout.ports()[i];
        if (!port.is_output())
          port.set_number(lasso.steps[at], trace::port_number(step.row[i], port));
      }
    }
    return lasso;
  }

  void replay_lasso(const Lasso& inputs) {
    Trials trials(bench_);
    const std::size_t loop_limit = trials.sees_state() ? most_replayed_loop_steps : default_steps;
    const Trial trial = trials.attempt(inputs, loop_limit, Doubt::blames_controller);
    if (inputs.loop_start && !trial.run.loop_start) {
      warn(fmt::format("the state did not repeat in {} steps, so liveness is left open",
                       trial.run.steps.size()));
    }
    for (std::size_t i = 0; i < trial.run.steps.size(); ++i) meter_.step(trial.run.steps[i]);
    record(trial, options_);
    report_.steps = trial.run.steps.size();
    if (trial.verdict.violation && !options_.failure.empty()) save_shrunk(trial, trials, {});
  }

  void follow_plant() {
    begin_main_run();
    Plant plant(options_.plant, bench_.spec, bench_.layout);
    const std::int64_t steps = options_.steps.value_or(default_steps);
    Frames batch(bench_.layout.stride());
    batch.resize(1);
    bool is_running = true;
    while (monitor_.steps() < steps) {
      show_progress(monitor_.steps(), steps);
      keeping_the_trace([&] { is_running = plant.read_inputs(batch[0]); });
      if (!is_running) break;
      feed(batch);
      keeping_the_trace([&] { plant.write_outputs(batch[0]); });
    }
    if (is_running) plant.stop();
    end(verdict_so_far());
    shrink_on_request();
  }

  void generate() {
    const std::int64_t steps = options_.steps.value_or(default_steps);
    stimulus::Generator generator(bench_.spec, bench_.layout, bench_.circuit, monitor_.horizon(),
                                  options_.seed);
    is_seeded_ = true;
    begin_main_run();
    stimulus::HoldSchedule holds(generator, steps);
    Frames batch(bench_.layout.stride()), opening = batch;
    while (monitor_.steps() < steps && !has_failed()) {
      show_progress(monitor_.steps(), steps);
      batch.resize(0);
      const std::size_t room = holds.advance(monitor_.timers(), monitor_.steps());
      generator.extend(batch, std::min(room, next_batch_size(steps)));
      feed(batch);
      if (opening.size() < measured_steps) opening.append(batch);
    }
    const monitor::Verdict verdict = verdict_so_far();
    report_.steps = monitor_.steps();

    const Stage stage("probing");
    Trials trials(bench_);
    Confirmation confirmation(bench_, trials, generator);
    Prober prober(bench_, trials, generator, confirmation, meter_, report_);
    prober.learn_from(opening);
    std::optional<Trial> failure;
    keeping_the_trace([&] {
      if (verdict.violation) failure = reproduce(trials, verdict);
      is_unconfirmed_ = failure && !confirmation.confirms(*failure);
      if (is_unconfirmed_) failure.reset();
      if ((!verdict.violation || is_unconfirmed_) && options_.probes) {
        failure = prober.explore(std::min(steps, most_probe_steps));
      }
      if (failure) save_shrunk(*failure, trials, options_);
    });
    if (failure) return;
    for (const monitor::RequirementState& each : trials.monitor().verdict().requirements) {
      report_.probe_triggers.push_back(each.triggers.value_or(0));
    }
    probe_timers_ = trials.monitor().timers();
    end(verdict_so_far());
  }

  void report_timers() {
    std::vector<monitor::Timer> timers = monitor_.timers();
    for (std::size_t i = 0; i < probe_timers_.size(); ++i) {
      timers[i].has_expired |= probe_timers_[i].has_expired;
    }
    report_.timers = timer_coverage(timers, report_.verdict.requirements);
    if (is_seeded_) report_.suggested_steps = suggested_steps(report_.timers, report_.steps);
  }

  bool has_failed() const { return monitor_.has_failed() || objectives_.has_failed(); }

  monitor::Verdict verdict_so_far() const {
    const monitor::Verdict verdict =
        monitor_.verdict(is_seeded_ ? Doubt::excuses_controller : Doubt::blames_controller);
    return objectives_.added_to(is_unconfirmed_ ? without_presumption(verdict) : verdict);
  }

  std::size_t next_batch_size(std::int64_t steps) const {
    return std::min<std::int64_t>(batch_steps, steps - monitor_.steps());
  }

  void begin(const RecordingOptions& files, bool has_loop) {
    recording_.emplace(
        TraceFormat{bench_.spec, &bench_.layout, monitor_.verdict().requirements, has_loop}, files);
  }

  void begin_main_run() {
    begin(options_, false);
    keeping_the_trace([&] { bench_.device.reset(); });
  }

  void end(const monitor::Verdict& verdict) {
    recording_->finish(verdict);
    report_.verdict = verdict;
    if (!is_seeded_) report_.steps = verdict.steps;
    if (!recording_->kept_trace().empty()) report_.trace = recording_->kept_trace();
    recording_.reset();
  }

  template <class Work>
  void keeping_the_trace(const Work& work) {
    try {
      work();
    } catch (const Error& error) {
      if (recording_) end_early(error);
      throw;
    }
  }

  // A violation so far is shown too, since it may be what made a plant fail.
  void end_early(const Error& error) {
    if (monitor_.steps() > 0) end(verdict_so_far());
    report_.interruption = error.message();
    print_diagnostics(report_);
    write_junit(report_, options_.junit);
  }

  void feed(Frames& batch) {
    try {
      bench_.device.run(batch);
    } catch (const Error&) {
      keeping_the_trace([&] {
        observe(batch);
        throw;
      });
    }
    observe(batch);
  }

  void observe(const Frames& batch) {
    if (!has_failed()) remember(batch);
    if (!is_seeded_ || monitor_.steps() < std::int64_t{measured_steps}) {
      for (std::size_t i = 0; i < batch.size(); ++i) objectives_.step(batch[i]);
    }
    if (is_seeded_ && !recording_->is_active()) {
      monitor_.step(batch);
      return;
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      monitor_.step(batch[i]);
      if (!is_seeded_) meter_.step(batch[i]);
      if (recording_->is_active()) {
        recording_->add(bench_.layout.row(batch[i]), batch[i][0], false, monitor_);
      }
    }
  }

  // Of a long run only the latest steps are kept, which often fail from reset too.
  void remember(const Frames& batch) {
    if (history_.size() * history_.stride() > history_limit_) {
      // The failure of a timer needs the step that started it.
      const std::size_t kept =
          std::min<std::size_t>(monitor_.horizon() + 2 * batch_steps, history_.size() / 4 * 3);
      history_.drop_front(history_.size() - std::max(kept, history_.size() / 8));
    }
    history_.append(batch);
  }

  std::optional<Trial> reproduce(Trials& trials, const monitor::Verdict& verdict) const {
    Trial trial = trials.attempt({history_}, 0);
    if (trial.verdict.violation) return trial;
    note(
        fmt::format("the last {} steps before step {} do not fail from reset, so no shorter trace "
                    "is saved; --out keeps the whole run",
                    history_.size(), verdict.violation->step));
    return std::nullopt;
  }

  void shrink_on_request() {
    if (!report_.verdict.violation || options_.failure.empty()) return;
    Trials trials(bench_);
    if (const auto failure = reproduce(trials, report_.verdict)) save_shrunk(*failure, trials, {});
  }

  // `files` show the shrunk trace too, in place of the run so far.
  void save_shrunk(const Trial& failure, Trials& trials, const RecordingOptions& files) {
    const Stage stage("shrinking the failing trace");
    const std::int64_t budget = std::clamp<std::int64_t>(8 * failure.run.steps.size(),
                                                         least_shrink_steps, most_shrink_steps);
    const Trial shrunk = shrink(failure, trials, stimulus::inputs_of(bench_.spec, bench_.layout),
                                trials.sees_state() ? 10 * budget : budget);
    record(shrunk, files);
    report_.failure_file = options_.failure.empty() ? files.out : options_.failure;
    if (report_.failure_file.empty()) report_.failure_file = bench_.spec.name + "_failure.csv";
    if (report_.failure_file == files.out) return;
    try {
      record(shrunk, {.out = report_.failure_file});
    } catch (const Error& error) {
      warn(error.message(), {}, "--failure chooses where the failing trace goes");
      report_.failure_file.clear();
    }
  }

  void record(const Trial& trial, const RecordingOptions& files) {
    const Lasso& run = trial.run;
    monitor_.restart();
    begin(files, run.loop_start.has_value());
    for (std::size_t i = 0; i < run.steps.size(); ++i) {
      monitor_.step(run.steps[i]);
      recording_->add(bench_.layout.row(run.steps[i]), run.steps[i][0],
                      run.loop_start && i >= *run.loop_start, monitor_);
    }
    end(trial.verdict);
  }

  const Bench& bench_;
  const SessionOptions& options_;
  monitor::Monitor monitor_;
  ObjectiveCheck objectives_;
  stimulus::CoverageMeter meter_;
  Report report_;
  std::optional<Recording> recording_;
  Frames history_;
  std::size_t history_limit_;  // in words
  std::vector<monitor::Timer> probe_timers_;
  bool is_seeded_ = false, is_unconfirmed_ = false;
};

}  // namespace

Report run_session(const Bench& bench, const SessionOptions& options) {
  return Session(bench, options).run();
}

}  // namespace stator::sim
