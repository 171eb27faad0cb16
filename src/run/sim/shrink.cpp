#include "run/sim/shrink.h"

#include <algorithm>
#include <utility>

namespace stator::sim {

namespace {

constexpr int most_shrink_attempts = 5000;

class Shrinker {
 public:
  Shrinker(Trial failure, Trials& trials, std::int64_t budget)
      : best_(std::move(failure)),
        inputs_(best_.run),
        trials_(trials),
        last_step_(trials.steps_taken() + budget),
        iteration_limit_(2 * inputs_.steps.size() + 64) {}

  // Tries an end just after the violation first, and then later ones that may settle the blame.
  void cut_the_end() {
    const monitor::Breach violation = *best_.verdict.violation;
    if (violation.in_loop) return;
    for (std::size_t extra = 0; violation.step + 1 + extra <= inputs_.steps.size();
         extra = 2 * extra + 1) {
      if (accept({inputs_.steps.slice(0, violation.step + 1 + extra)})) return;
    }
  }

  void drop_steps() {
    for (std::size_t length = inputs_.steps.size(); length > 0 && has_time(); length /= 2) {
      for (std::size_t first = 0; first + length <= inputs_.steps.size() && has_time();) {
        if (!drop(first, first + length)) first += length;
      }
    }
  }

  void simplify(const stimulus::Input& input) {
    const Integer plainest = input.clamp(0);
    if (set(input, 0, inputs_.steps.size(), plainest)) return;
    for (std::size_t step = 0; step < inputs_.steps.size() && has_time(); ++step) {
      Integer failing = input.port.number(inputs_.steps[step]), passing = plainest;
      if (failing == plainest || set(input, step, step + 1, plainest)) continue;
      while (abs(failing - passing) > 1 && has_time()) {
        const Integer middle = (failing + passing) / 2;
        (set(input, step, step + 1, middle) ? failing : passing) = middle;
      }
    }
  }

  Trial result() { return std::move(best_); }

 private:
  bool has_time() const {
    return attempts_ < most_shrink_attempts && trials_.steps_taken() < last_step_;
  }

  bool drop(std::size_t first, std::size_t end) {
    Lasso shorter{inputs_.steps.slice(0, first), inputs_.loop_start};
    shorter.steps.append(inputs_.steps.slice(end, inputs_.steps.size()));
    if (shorter.loop_start > first) {
      *shorter.loop_start -= std::min(end, *shorter.loop_start) - first;
    }
    return shorter.loop_start.value_or(0) < shorter.steps.size() && accept(shorter);
  }

  bool set(const stimulus::Input& input, std::size_t first, std::size_t end,
           const Integer& number) {
    Lasso changed = inputs_;
    for (std::size_t i = first; i < end; ++i) input.port.set_number(changed.steps[i], number);
    return changed.steps == inputs_.steps || (has_time() && accept(changed));
  }

  bool accept(const Lasso& inputs) {
    ++attempts_;
    Trial trial = trials_.attempt(inputs, iteration_limit_);
    const std::optional<monitor::Breach>& violation = trial.verdict.violation;
    if (!violation || violation->label != best_.verdict.violation->label) return false;
    best_ = std::move(trial);
    inputs_ = inputs;
    return true;
  }

  Trial best_;
  Lasso inputs_;  // its loop may be shorter than that of the run
  Trials& trials_;
  std::int64_t last_step_;
  std::size_t iteration_limit_;
  int attempts_ = 0;
};

}  // namespace

Trial shrink(Trial failure, Trials& trials, const stimulus::Inputs& inputs, std::int64_t budget) {
  Shrinker shrinker(std::move(failure), trials, budget);
  shrinker.cut_the_end();
  for (int pass = 0; pass < 2; ++pass) {
    shrinker.drop_steps();
    shrinker.cut_the_end();
    for (const stimulus::Input& input : inputs) shrinker.simplify(input);
  }
  return shrinker.result();
}

}  // namespace stator::sim
