#include "verify/monitor/monitor.h"

#include <algorithm>

#include "verify/monitor/blame.h"

namespace stator::monitor {

Monitor::Monitor(const spec::Spec& spec, Watched watched)
    : blame_(std::make_unique<BlameAssignment>(spec, nullptr, watched)) {}

Monitor::Monitor(const spec::Spec& spec, const trace::Layout& layout)
    : blame_(std::make_unique<BlameAssignment>(spec, &layout, Watched{true, spec.finite})) {}

Monitor::Monitor(const Monitor& other) : blame_(std::make_unique<BlameAssignment>(*other.blame_)) {}

Monitor& Monitor::operator=(const Monitor& other) {
  if (this != &other) *blame_ = *other.blame_;
  return *this;
}

Monitor::~Monitor() = default;

void Monitor::step(const spec::Row& row, trace::Word flags) {
  blame_->step({nullptr, &row, flags});
}

void Monitor::step(const trace::Word* frame) { blame_->step({frame, nullptr, frame[0]}); }

void Monitor::step(const trace::Frames& frames) { blame_->step(frames); }

void Monitor::begin_loop() { blame_->begin_loop(); }

void Monitor::close_loop() { blame_->close_loop(); }

void Monitor::restart() { blame_->restart(); }

std::int64_t Monitor::horizon() const {
  std::int64_t steps = 0;
  for (const Conjunct& each : blame_->conjuncts()) steps = std::max(steps, each.horizon());
  return steps;
}

bool Monitor::needs_loops() const {
  const std::vector<Conjunct>& all = blame_->conjuncts();
  return blame_->is_finite() ||
         std::any_of(all.begin(), all.end(), [](const Conjunct& each) { return each.is_live(); });
}

std::int64_t Monitor::steps() const { return blame_->steps(); }

bool Monitor::is_over() const { return blame_->is_over(); }

bool Monitor::has_failed() const { return blame_->has_failed(); }

Standing Monitor::standing(std::size_t requirement) const { return blame_->standing(requirement); }

Verdict Monitor::verdict(Doubt doubt) const { return blame_->verdict(doubt); }

std::vector<Timer> Monitor::timers() const { return blame_->timers(); }

Verdict judge(const spec::Spec& spec, const std::vector<spec::Row>& rows,
              std::optional<std::size_t> loop_start) {
  Monitor monitor(spec);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (loop_start == i) monitor.begin_loop();
    monitor.step(rows[i]);
  }
  if (loop_start) monitor.close_loop();
  return monitor.verdict();
}

}  // namespace stator::monitor
