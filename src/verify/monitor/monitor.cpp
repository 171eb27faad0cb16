#include "verify/monitor/monitor.h"

#include <algorithm>

#include "verify/monitor/referee.h"

namespace stator::monitor {

Monitor::Monitor(const spec::Spec& spec, Watched watched)
    : referee_(std::make_unique<Referee>(spec, nullptr, watched)) {}

Monitor::Monitor(const spec::Spec& spec, const trace::Layout& layout)
    : referee_(std::make_unique<Referee>(spec, &layout, Watched{true, spec.finite})) {}

Monitor::Monitor(const Monitor& other) : referee_(std::make_unique<Referee>(*other.referee_)) {}

Monitor& Monitor::operator=(const Monitor& other) {
  if (this != &other) *referee_ = *other.referee_;
  return *this;
}

Monitor::~Monitor() = default;

void Monitor::step(const spec::Row& row, trace::Word flags) {
  referee_->step({nullptr, &row, flags});
}

void Monitor::step(const trace::Word* frame) { referee_->step({frame, nullptr, frame[0]}); }

void Monitor::step(const trace::Frames& frames) { referee_->step(frames); }

void Monitor::count_triggers_of(const Monitor& other) {
  referee_->count_triggers_of(*other.referee_);
}

void Monitor::begin_loop() { referee_->begin_loop(); }

void Monitor::close_loop() { referee_->close_loop(); }

void Monitor::restart() { referee_->restart(); }

std::int64_t Monitor::horizon() const {
  std::int64_t steps = 0;
  for (const Conjunct& each : referee_->conjuncts()) steps = std::max(steps, each.horizon());
  return steps;
}

bool Monitor::needs_loops() const {
  const std::vector<Conjunct>& all = referee_->conjuncts();
  return referee_->is_finite() ||
         std::any_of(all.begin(), all.end(), [](const Conjunct& each) { return each.is_live(); });
}

std::int64_t Monitor::steps() const { return referee_->steps(); }

bool Monitor::is_over() const { return referee_->is_over(); }

bool Monitor::has_failed() const { return referee_->has_failed(); }

Standing Monitor::standing(std::size_t requirement) const {
  return referee_->standing(requirement);
}

Verdict Monitor::verdict(Doubt doubt) const { return referee_->verdict(doubt); }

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
