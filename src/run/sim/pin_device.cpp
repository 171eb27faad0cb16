#include "run/sim/pin_device.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace stator::sim {

namespace {

using trace::Word;

constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;

// One step in 16, the third among them. It depends on the step alone, so that a trace replays.
bool idles_before(std::uint64_t step) { return (step - 2) * golden_ratio >> 60 == 0; }

}  // namespace

SourceFile pin_wrapper(const emit::Interface& interface) {
  std::string ports, links;
  for (std::size_t i = 0; i < interface.ports.size(); ++i) {
    const emit::Port& port = interface.ports[i];
    ports += fmt::format(",\n  {} wire [{}:0] p{}", port.is_output() ? "output" : "input",
                         port.width - 1, i);
    links += fmt::format(",\n    .{}(p{})", port.port, i);
  }
  if (interface.finite) links += ",\n    .finished(status[1])";
  return {"(testbench)",
          fmt::format(R"(module {} (
  input wire clk,
  input wire [1:0] control,
  output wire [3:0] status{}
);
  assign status[2{}] = 0;
  {} controller (
    .clk(clk), .{}({}control[0]), .step(control[1]),
    .env_fault(status[0]), .step_done(status[3]){}
  );
endmodule
)",
                      wrapper_name, ports, interface.finite ? "" : ":1", interface.top,
                      interface.reset.port(), interface.reset.active_low ? "!" : "", links)};
}

PinDevice::PinDevice(trace::Layout layout, int latency)
    : layout_(std::move(layout)),
      latency_(latency),
      answer_mask_(layout_.stride()),
      cycles_(layout_.stride()) {
  for (const trace::Port& port : layout_.ports()) {
    if (port.is_output()) std::fill_n(&answer_mask_[port.offset], port.words, ~Word{0});
  }
}

void PinDevice::fill_with_noise(Word* cycle, std::uint64_t seed) const {
  cycle[0] = 0;
  for (std::size_t i = 1; i < layout_.stride(); ++i) {
    seed = (seed + i) * golden_ratio;
    seed ^= seed >> 29;
    cycle[i] = seed;
  }
}

void PinDevice::reset() {
  cycles_.resize(1);
  fill_with_noise(cycles_[0], 1);
  cycles_[0][0] = pin::reset;
  clock(cycles_);
  steps_ = 0;
}

void PinDevice::run(trace::Frames& frames) {
  const std::size_t stride = layout_.stride(), count = frames.size();
  cycles_.resize(count + count / 8 + 2 + latency_);
  issued_.resize(count);
  std::size_t end = 0;
  for (std::size_t i = 0; i < count; ++i, ++steps_) {
    if (idles_before(steps_)) fill_with_noise(cycles_[end++], steps_);
    issued_[i] = end;
    Word* cycle = cycles_[end++];
    const Word* frame = frames[i];
    for (std::size_t k = 1; k < stride; ++k) cycle[k] = frame[k] & ~answer_mask_[k];
    cycle[0] = pin::step;
  }
  // The same noise ends every batch, so that the state of a pipeline can repeat.
  for (std::size_t i = 0; i < latency_; ++i) fill_with_noise(cycles_[end++], 0);
  cycles_.resize(end);
  clock(cycles_);

  for (std::size_t i = 0, cycle = 0; i < count; ++i, ++cycle) {
    Word stray = 0;
    for (; cycle < issued_[i] + latency_; ++cycle) stray |= cycles_[cycle][0];
    const Word* answer = cycles_[cycle];
    Word* frame = frames[i];
    for (std::size_t k = 1; k < stride; ++k) frame[k] ^= (frame[k] ^ answer[k]) & answer_mask_[k];
    static_assert(pin::step_done == trace::flag::mistimed);
    frame[0] = (answer[0] ^ pin::step_done) | (stray & pin::step_done);
  }
}

}  // namespace stator::sim
