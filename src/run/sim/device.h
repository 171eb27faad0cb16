// Whatever answers steps: a Verilog simulator, the in-process model, a solver or a board.
#pragma once

#include <optional>
#include <string>

#include "verify/trace/frame.h"

namespace stator::sim {

class Device {
 public:
  virtual ~Device() = default;

  // Restores the first step. A session calls it first, and again before each of its short probes.
  virtual void reset() = 0;

  // Takes the next steps, from one to a few thousand: reads each frame's inputs and hints, and
  // fills in its outputs and flags. If it has to give up, it cuts `frames` down to the steps that
  // were answered and throws an Error, which the session passes on once it has saved them.
  virtual void run(trace::Frames& frames) = 0;

  // Equal texts mean equal futures. A device that cannot look inside itself gives nothing.
  virtual std::optional<std::string> state() { return std::nullopt; }
};

}  // namespace stator::sim
