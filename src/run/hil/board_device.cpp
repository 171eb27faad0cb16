#include "run/hil/board_device.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/spec/print.h"
#include "run/sim/engines.h"
#include "support/text.h"

namespace stator::hil {

BoardDevice::BoardDevice(const package::Package& package, Link& link)
    : spec_(package.spec),
      link_(link),
      bridge_(fpga::bridge_layout(package)),
      layout_(sim::layout_of(package.manifest)),
      model_(sim::make_model_device(package)),
      batch_size_(1) {}

void BoardDevice::reset() {
  link_.reset();
  model_->reset();
  steps_ = 0;
  has_differed_ = false;
}

// A long frame seldom crosses a noisy line, so a batch grows while none is lost, and else halves.
void BoardDevice::run(trace::Frames& frames) {
  for (std::size_t first = 0; first < frames.size();) {
    const std::size_t count = std::min(batch_size_, frames.size() - first);
    const std::int64_t damaged = link_.statistics().damaged;
    try {
      run_batch(frames, first, count);
    } catch (const Error&) {
      frames.resize(first);
      throw;
    }
    first += count;
    if (link_.statistics().damaged > damaged) {
      batch_size_ = (batch_size_ + 1) / 2;
    } else if (count == batch_size_) {
      batch_size_ = std::min<std::size_t>(bridge_.max_steps, count + 1 + count / 4);
    }
  }
}

void BoardDevice::run_batch(trace::Frames& frames, std::size_t first, std::size_t count) {
  std::string inputs;
  for (std::size_t i = 0; i < count; ++i) inputs += pack_step(frames[first + i]);
  const std::size_t size = bridge_.output_bytes();
  const std::string answers = link_.step(count, inputs, count * size);
  trace::Frames expected = frames.slice(first, first + count);
  model_->run(expected);
  for (std::size_t i = 0; i < count; ++i, ++steps_) {
    unpack_answer(std::string_view(answers).substr(i * size, size), frames[first + i]);
    compare(frames[first + i], expected[i]);
  }
}

std::string BoardDevice::pack_step(const trace::Word* frame) const {
  std::vector<Integer> numbers;
  for (const trace::Port& port : layout_.ports()) numbers.push_back(port.number(frame));
  std::string bytes(bridge_.input_bytes(), '\0');
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, bridge_.inputs.pack(numbers).get_mpz_t());
  return bytes;
}

void BoardDevice::unpack_answer(std::string_view bytes, trace::Word* frame) const {
  Integer packed;
  mpz_import(packed.get_mpz_t(), bytes.size(), -1, 1, 0, 0, bytes.data());
  for (const delivery::Field& field : bridge_.outputs.fields) {
    layout_.ports()[field.index].set_number(frame, packed >> field.offset);
  }
  const auto is_set = [&](int bit) { return (bytes[0] >> bit & 1) != 0; };
  frame[0] = (is_set(fpga::answer_bit::env_fault) ? trace::flag::env_fault : 0) |
             (is_set(fpga::answer_bit::finished) ? trace::flag::finished : 0) |
             (is_set(fpga::answer_bit::step_done) ? 0 : trace::flag::mistimed);
}

void BoardDevice::compare(trace::Word* frame, const trace::Word* expected) {
  if (std::equal(frame, frame + layout_.stride(), expected)) return;
  const trace::Word flags = std::exchange(frame[0], frame[0] | trace::flag::unlike_model);
  if (std::exchange(has_differed_, true)) return;
  std::vector<std::string> parts;
  const auto check = [&](const std::string& name, const std::string& got, const std::string& due) {
    if (got != due) parts.push_back(fmt::format("{} = {}, and the model {}", name, got, due));
  };
  for (const delivery::Field& field : bridge_.outputs.fields) {
    const trace::Port& port = layout_.ports()[field.index];
    const spec::Type& type = spec_.variables[field.index].type;
    check(field.port.name, spec::value_text(port.value(frame), type),
          spec::value_text(port.value(expected), type));
  }
  const auto bit = [](trace::Word word, trace::Word flag) {
    return (word & flag) != 0 ? "1" : "0";
  };
  check("env_fault", bit(flags, trace::flag::env_fault), bit(expected[0], trace::flag::env_fault));
  check("finished", bit(flags, trace::flag::finished), bit(expected[0], trace::flag::finished));
  check("step_done", bit(~flags, trace::flag::mistimed), "1");
  difference_ = fmt::format("in step {} the board gave {}", steps_, joined(parts, "; "));
}

}  // namespace stator::hil
