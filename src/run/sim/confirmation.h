// A broken guarantee refutes `assumptions -> guarantees` only if the assumptions can go on to hold
// against this controller. Where a generated trace leaves that open, this looks for the evidence.
#pragma once

#include "run/sim/trial.h"
#include "run/stimulus/generator.h"

namespace stator::sim {

class Confirmation {
 public:
  Confirmation(const Bench& bench, Trials& trials, stimulus::Generator& generator)
      : bench_(bench), trials_(trials), generator_(generator) {}

  // Whether the trial's violation stands. One that is only presumed does if the trace can go on
  // into a loop that keeps the assumptions; or if the device is not what was synthesized, and they
  // last for a long time.
  bool confirms(const Trial& trial);

 private:
  bool goes_on_into_loop(const trace::Frames& steps, std::size_t loop_limit);
  bool goes_on_for(trace::Frames steps, std::size_t count);
  bool answers_as_model(const trace::Frames& steps) const;

  const Bench& bench_;
  Trials& trials_;
  stimulus::Generator& generator_;
  int refusals_ = 0;
};

// The same verdict, with a presumed violation as a warning.
monitor::Verdict without_presumption(monitor::Verdict verdict);

}  // namespace stator::sim
