// A device that is driven at its pins, cycle by cycle. It puts idle cycles of noise between some
// steps, finds each answer after the latency, and checks step_done in every cycle.
#pragma once

#include <cstdint>
#include <vector>

#include "backend/emit/interface.h"
#include "run/sim/device.h"
#include "support/diagnostic.h"

namespace stator::sim {

// A cycle is a frame whose first word holds `control` on the way in, and `status` on the way out.
// The status is the flags of a frame, but for this bit.
namespace pin {
constexpr trace::Word reset = 1, step = 2;
constexpr trace::Word step_done = 8;
}  // namespace pin

constexpr const char* wrapper_name = "stator__pins";

// A module around the controller with fixed names: clk, control, status, and p0, p1 and so on.
SourceFile pin_wrapper(const emit::Interface& interface);

class PinDevice : public Device {
 public:
  PinDevice(trace::Layout layout, int latency);

  void reset() override;
  void run(trace::Frames& frames) override;

 protected:
  const trace::Layout& layout() const { return layout_; }

 private:
  // Takes the low bits of each input.
  virtual void clock(trace::Frames& cycles) = 0;

  void fill_with_noise(trace::Word* cycle, std::uint64_t seed) const;

  trace::Layout layout_;
  std::size_t latency_;
  std::vector<trace::Word> answer_mask_;  // all ones in the words of outputs
  std::uint64_t steps_ = 0;
  trace::Frames cycles_;
  std::vector<std::size_t> issued_;  // for each step, its cycle
};

}  // namespace stator::sim
