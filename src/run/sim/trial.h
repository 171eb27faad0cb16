// Short runs from reset, each judged by itself. One whose inputs end in a loop goes on until the
// device's state repeats: then the whole infinite trace is known, and liveness is judged exactly.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "run/sim/objective_check.h"
#include "run/sim/session.h"
#include "verify/monitor/monitor.h"

namespace stator::sim {

// Steps, of which those from `loop_start` on repeat for ever.
struct Lasso {
  trace::Frames steps;
  std::optional<std::size_t> loop_start;
};

struct Trial {
  Lasso run;  // with outputs; it has no loop if the device did not come round in time
  monitor::Verdict verdict;
};

class Trials {
 public:
  explicit Trials(const Bench& bench);

  // `loop_limit` is the most steps to spend in the loop.
  Trial attempt(const Lasso& inputs, std::size_t loop_limit,
                monitor::Doubt doubt = monitor::Doubt::excuses_controller);

  const monitor::Monitor& monitor() const { return monitor_; }
  std::int64_t steps_taken() const { return steps_taken_; }  // by the device
  bool sees_state() const { return shadow_ == nullptr; }

 private:
  Lasso run_blind(const Lasso& inputs, std::size_t loop_limit);
  monitor::Verdict judge(const Lasso& run, monitor::Doubt doubt);
  void run_from_reset(trace::Frames& steps);

  const Bench& bench_;
  monitor::Monitor monitor_;
  ObjectiveCheck objectives_;
  std::unique_ptr<Device> shadow_;  // the model, if the device hides its state
  bool is_guess_ = false;           // the latest loop was seen in the outputs alone
  std::int64_t steps_taken_ = 0;
};

// The most steps that a device is given at once.
constexpr std::size_t batch_steps = 2048;

}  // namespace stator::sim
