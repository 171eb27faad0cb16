#include "verify/prove/counterexample.h"

#include <fmt/core.h>

#include <map>

#include "verify/monitor/monitor.h"

namespace stator::prove {
namespace {

constexpr std::size_t most_added_steps = 2'000;

// Runs the whole design, of which the proof may have seen only a part.
class Replay {
 public:
  Replay(const Obligation& obligation, Counterexample& found)
      : scene_(obligation.world->scene), found_(found), watched_(scene_.numbers) {
    watched_.push_back(obligation.property.target ? obligation.property.target
                                                  : theory::truth(false));
    registers_ = scene_.machine.cone_of(watched_);
    outputs_ = scene_.machine.cone_of(scene_.numbers);
  }

  // The loop turns until the registers behind the outputs repeat too, if that is soon enough.
  void play(const Trace& trace) {
    Run run(registers_);
    const std::size_t start = trace.loop_start.value_or(trace.steps.size());
    for (std::size_t i = 0; i < start; ++i) take(run, trace.steps[i]);
    if (!trace.loop_start) return;
    std::map<spec::Row, std::size_t> seen;
    while (found_.rows.size() < trace.steps.size() * 2 + most_added_steps) {
      spec::Row state;
      for (const Register& reg : outputs_) state.push_back(run.state().at(reg.value));
      const auto [entry, is_new] = seen.try_emplace(state, found_.rows.size());
      found_.loop_start = entry->second;
      if (!is_new) return;
      for (std::size_t i = start; i < trace.steps.size(); ++i) take(run, trace.steps[i]);
    }
    found_.rows.resize(trace.steps.size());
    found_.loop_start = start;
    found_.outputs_repeat = false;
  }

 private:
  void take(Run& run, const theory::Assignment& inputs) {
    spec::Row row = run.step(inputs, watched_);
    if (row.back() != 0 && !found_.step) found_.step = found_.rows.size();
    row.pop_back();
    for (std::size_t i = 0; i < row.size(); ++i) row[i] /= scene_.ports[i].scale;
    found_.rows.push_back(std::move(row));
  }

  const testers::Scene& scene_;
  Counterexample& found_;
  Terms watched_;  // the ports, and then the target
  std::vector<Register> registers_, outputs_;
};

}  // namespace

Counterexample make_counterexample(const Obligation& obligation, const Trace& trace) {
  Counterexample found{.place = obligation.place, .shows_in_trace = obligation.shows_in_trace};
  Replay(obligation, found).play(trace);
  if (found.step) {
    found.message = fmt::format("{} at step {}", obligation.failure, *found.step);
  } else {
    found.message = fmt::format("{} when steps {} to {} repeat for ever", obligation.failure,
                                found.loop_start.value_or(0), found.rows.size() - 1);
  }
  const monitor::Verdict verdict = monitor::judge(obligation.world->scene.spec, found.rows);
  for (const std::optional<monitor::Breach>& breach : {verdict.violation, verdict.excused}) {
    if (breach && found.step == breach->step && obligation.claim.ends_with(" " + breach->label)) {
      found.values = breach->values;
    }
  }
  return found;
}

}  // namespace stator::prove
