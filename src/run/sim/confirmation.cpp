#include "run/sim/confirmation.h"

#include <algorithm>
#include <utility>

#include "run/sim/engines.h"

namespace stator::sim {

namespace {

constexpr int first_loop_attempts = 32;  // fewer after each violation that does not stand
constexpr std::int64_t least_survival = 4096, most_survival = 1 << 20;

}  // namespace

bool Confirmation::confirms(const Trial& trial) {
  const monitor::Verdict& verdict = trial.verdict;
  if (!verdict.violation || !verdict.is_presumed) return verdict.violation.has_value();
  const trace::Frames& whole = trial.run.steps;
  const trace::Frames until_violation = whole.slice(0, verdict.violation->step + 1);
  const std::size_t long_time =
      std::min(most_survival, least_survival + 4 * trials_.monitor().horizon());
  for (int attempt = 0; attempt < 1 + first_loop_attempts / (1 + refusals_); ++attempt) {
    const bool is_thorough = attempt % 8 == 7;
    if (goes_on_into_loop(is_thorough ? whole : until_violation,
                          is_thorough ? long_time : long_time / 32)) {
      return true;
    }
  }
  if (!answers_as_model(whole) && goes_on_for(whole, long_time)) return true;
  ++refusals_;
  return false;
}

bool Confirmation::goes_on_into_loop(const trace::Frames& steps, std::size_t loop_limit) {
  stimulus::Random& random = generator_.random();
  Lasso inputs{steps};
  generator_.restart(inputs.steps);
  generator_.extend(inputs.steps, random.below(8));
  inputs.loop_start = inputs.steps.size();
  generator_.extend(inputs.steps, 1 + random.below(1 << random.below(4)), true);
  const monitor::Verdict verdict = trials_.attempt(inputs, loop_limit).verdict;
  return verdict.violation && !verdict.is_presumed;
}

bool Confirmation::goes_on_for(trace::Frames steps, std::size_t count) {
  generator_.restart(steps);
  generator_.extend(steps, count, true);
  return trials_.attempt({steps}, 0).verdict.violation.has_value();
}

bool Confirmation::answers_as_model(const trace::Frames& steps) const {
  trace::Frames expected = steps;
  make_model_device(bench_.circuit, bench_.layout)->run(expected);
  return expected == steps;
}

monitor::Verdict without_presumption(monitor::Verdict verdict) {
  if (!std::exchange(verdict.is_presumed, false)) return verdict;
  verdict.excused = std::exchange(verdict.violation, std::nullopt);
  return verdict;
}

}  // namespace stator::sim
