// A board as a device of a simulation session. Each of its answers is compared with the model's.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "run/fpga/board.h"
#include "run/hil/link.h"
#include "run/sim/device.h"

namespace stator::hil {

class BoardDevice final : public sim::Device {
 public:
  BoardDevice(const package::Package& package, Link& link);

  void reset() override;
  void run(trace::Frames& frames) override;

  // The latest run from reset that went wrong, as in "in step 3 power is 7, and the model has 0".
  const std::optional<std::string>& difference() const { return difference_; }

 private:
  void run_batch(trace::Frames& frames, std::size_t first, std::size_t count);
  std::string pack_step(const trace::Word* frame) const;
  void unpack_answer(std::string_view bytes, trace::Word* frame) const;
  void compare(trace::Word* frame, const trace::Word* expected);

  const spec::Spec& spec_;
  Link& link_;
  fpga::BridgeLayout bridge_;
  trace::Layout layout_;
  std::unique_ptr<sim::Device> model_;
  std::size_t batch_size_;
  std::int64_t steps_ = 0;  // since reset
  bool has_differed_ = false;
  std::optional<std::string> difference_;
};

}  // namespace stator::hil
