#include "run/sim/timer_report.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "run/stimulus/hold_schedule.h"
#include "support/diagnostic.h"

namespace stator::sim {

namespace {

constexpr std::size_t most_listed_timers = 20;

std::string operator_text(const spec::Expr& expr) {
  const bool is_some = expr.op == spec::Op::eventually_within;
  if (is_some && expr.from == expr.to) return fmt::format("X[{}]", expr.to);
  return fmt::format("{}[{}..{}]", is_some ? 'F' : 'G', expr.from, expr.to);
}

}  // namespace

std::vector<TimerCoverage> timer_coverage(
    const std::vector<monitor::Timer>& timers,
    const std::vector<monitor::RequirementState>& requirements) {
  std::map<std::tuple<std::size_t, std::size_t, std::string>, TimerCoverage> by_place;
  for (const monitor::Timer& timer : timers) {
    const monitor::RequirementState& requirement = requirements[timer.requirement];
    if (requirement.subject != monitor::Subject::guarantee) continue;
    const std::string text = operator_text(*timer.expr);
    const TimerCoverage fresh{requirement.label, text, int(timer.expr->place.line()), 0, true};
    TimerCoverage& entry =
        by_place.try_emplace({timer.requirement, timer.expr->place.offset, text}, fresh)
            .first->second;
    entry.steps = std::max(entry.steps, timer.steps);
    entry.has_expired &= timer.has_expired;
  }
  std::vector<TimerCoverage> coverage;
  coverage.reserve(by_place.size());
  for (auto& [place, entry] : by_place) coverage.push_back(std::move(entry));
  return coverage;
}

std::int64_t suggested_steps(const std::vector<TimerCoverage>& timers, std::int64_t steps_taken) {
  std::vector<std::int64_t> lengths;
  for (const TimerCoverage& timer : timers) {
    if (!timer.has_expired) lengths.push_back(timer.steps);
  }
  const std::int64_t steps = stimulus::steps_with_room_for(lengths);
  return steps > steps_taken ? steps : 0;
}

std::string timer_lines(const std::vector<TimerCoverage>& timers, std::int64_t suggestion) {
  if (timers.empty()) return "";
  const std::size_t expired = std::ranges::count_if(timers, &TimerCoverage::has_expired);
  std::string text = fmt::format("timers: {} of {} expired", expired, timers.size());
  if (suggestion > 0) text += fmt::format("; --steps {} has room for the others", suggestion);
  text += '\n';
  std::size_t listed = 0;
  for (const TimerCoverage& timer : timers) {
    if (timer.has_expired) continue;
    if (listed++ == most_listed_timers && verbosity() != Verbosity::verbose) {
      return text + fmt::format("  and {} more\n", timers.size() - expired - most_listed_timers);
    }
    text += fmt::format("  never expired: {} in '{}', which takes {} steps\n", timer.text,
                        timer.label, timer.steps);
  }
  return text;
}

Json to_json(const std::vector<TimerCoverage>& timers) {
  std::vector<Json> items;
  for (const TimerCoverage& timer : timers) {
    items.emplace_back()
        .set("label", timer.label)
        .set("operator", timer.text)
        .set("line", timer.line)
        .set("steps", timer.steps)
        .set("expired", timer.has_expired);
  }
  return items;
}

}  // namespace stator::sim
