#include "run/stimulus/hold_schedule.h"

#include <algorithm>
#include <utility>

namespace stator::stimulus {

namespace {

constexpr std::int64_t shortest_held_timer = 10;  // random inputs reach shorter ones
constexpr std::int64_t hold_margin = 3;           // to see what follows the end
constexpr std::int64_t longest_opening = 2048, pause_between_holds = 32, free_stretch = 2048;
constexpr int most_hold_attempts = 8;

}  // namespace

std::int64_t HoldSchedule::advance(const std::vector<monitor::Timer>& timers, std::int64_t now) {
  const auto is_long = [](const monitor::Timer& each) { return each.steps >= shortest_held_timer; };
  if (std::ranges::none_of(timers, is_long)) return steps_ - now;
  if (attempts_.empty()) {
    // A window with no trigger most likely runs from reset, so it can wait for the second round.
    for (const monitor::Timer& timer : timers) {
      attempts_.push_back(timer.is_restarted_by_trigger && timer.trigger.empty() ? 1 : 0);
    }
    end_ = std::min(longest_opening, steps_ / 16);
  }
  if (start_ && (now >= end_ || (awaited_ && timers[*awaited_].has_expired))) {
    generator_.release();
    held_steps_ += now - *start_;
    start_.reset();
    end_ = now + pause_between_holds;
  }
  if (now < end_) return end_ - now;

  const std::optional<std::size_t> chosen = choose(timers, now);
  if (!chosen) return free_stretch;
  const monitor::Timer& timer = timers[*chosen];
  const int attempt = attempts_[*chosen]++;
  // A timer that outputs start may have to wait for others.
  const int stretch = timer.has_expired ? 1 : 1 + attempt / 2;
  generator_.hold_for(timer, attempt);
  awaited_ = stretch > 1 ? chosen : std::nullopt;
  start_ = now;
  end_ = now + std::min(steps_ - now, stretch * timer.steps + hold_margin);
  return end_ - now;
}

// Holds stop once they have taken most of the run. Those for expired timers take a small share.
std::optional<std::size_t> HoldSchedule::choose(const std::vector<monitor::Timer>& timers,
                                                std::int64_t now) {
  std::optional<std::size_t> best;
  std::vector<std::size_t> affordable;
  const auto rank = [&](std::size_t i) { return std::pair(attempts_[i], timers[i].steps); };
  for (std::size_t i = 0; i < timers.size(); ++i) {
    const monitor::Timer& timer = timers[i];
    if (timer.steps < shortest_held_timer || timer.steps > steps_ - now) continue;
    if (timer.has_expired) {
      if (held_steps_ + timer.steps <= now / 8) affordable.push_back(i);
      continue;
    }
    const std::int64_t share = attempts_[i] == 0 ? steps_ / 4 * 3 : steps_ / 2;
    if (attempts_[i] >= most_hold_attempts || held_steps_ > share) continue;
    if (!best || rank(i) < rank(*best)) best = i;
  }
  if (best || affordable.empty()) return best;
  return generator_.random().pick(affordable);
}

// One hold often serves several timers. The result has two significant digits.
std::int64_t steps_with_room_for(const std::vector<std::int64_t>& lengths) {
  constexpr std::int64_t most_holds = 4;
  std::int64_t sum = 0, longest = 0, unit = 1;
  for (const std::int64_t length : lengths) {
    sum = monitor::add_steps(sum, length + hold_margin + pause_between_holds);
    longest = std::max(longest, length + hold_margin + pause_between_holds);
  }
  const std::int64_t steps = 2 * std::min(sum, most_holds * longest);
  while (steps / unit >= 100) unit *= 10;
  return (steps + unit / 2) / unit * unit;
}

}  // namespace stator::stimulus
