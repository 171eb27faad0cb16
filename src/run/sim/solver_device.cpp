// The dynamic provider as a device.
#include <fmt/core.h>

#include "run/dynamic/controller.h"
#include "run/sim/engines.h"
#include "support/diagnostic.h"

namespace stator::sim {

namespace {

class SolverDevice final : public Device {
 public:
  SolverDevice(const circuit::Design& design, trace::Layout layout, unsigned seed)
      : controller_(design, seed), layout_(std::move(layout)) {}

  ~SolverDevice() override {
    const dynamic::Controller::Statistics& work = controller_.statistics();
    log_detail(fmt::format("dynamic provider: {} steps, {} calls, {:.6f} s", work.steps, work.calls,
                           work.solver_seconds));
  }

  void reset() override { controller_.reset(); }

  void run(trace::Frames& frames) override {
    for (std::size_t i = 0; i < frames.size(); ++i) {
      try {
        answer(frames[i]);
      } catch (const Error&) {
        frames.resize(i);
        throw;
      }
    }
  }

 private:
  void answer(trace::Word* frame) {
    const std::vector<trace::Port>& ports = layout_.ports();
    std::vector<Integer> numbers;
    for (const trace::Port& port : ports) numbers.push_back(port.number(frame));
    const dynamic::Controller::Flags flags = controller_.step(numbers);
    for (std::size_t i = 0; i < ports.size(); ++i) {
      if (ports[i].is_output()) ports[i].set_number(frame, numbers[i]);
    }
    frame[0] = (flags.env_fault ? trace::flag::env_fault : 0) |
               (flags.finished ? trace::flag::finished : 0);
  }

  dynamic::Controller controller_;
  trace::Layout layout_;
};

}  // namespace

std::unique_ptr<Device> make_solver_device(const package::Package& package,
                                           const circuit::Design& design, unsigned seed) {
  return std::make_unique<SolverDevice>(design, layout_of(package.manifest), seed);
}

}  // namespace stator::sim
