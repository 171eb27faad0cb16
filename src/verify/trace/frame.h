// Steps as the numbers on a controller's ports, packed in machine words. This is the form in which
// long runs travel between the stimulus, a device and the monitor, with no allocation per step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::trace {

// A frame is one step: a word of flags, and then each port's number in two's complement, least
// significant word first and extended to whole words. So a one-word port is just its number.
using Word = std::int64_t;

// The bits of a frame's first word, which the device sets.
namespace flag {
constexpr Word env_fault = 1;
constexpr Word finished = 2;
constexpr Word undefined = 4;      // an output was x or z
constexpr Word mistimed = 8;       // step_done did not follow step by the latency
constexpr Word unlike_model = 16;  // a board's answer is not the model's
}  // namespace flag

// The value of a variable is its port's number / scale.
struct Port {
  spec::Role role = spec::Role::input;
  int width = 1;
  bool is_signed = false;
  Integer scale = 1;
  std::size_t offset = 0, words = 0;  // in a frame; set by Layout

  bool is_output() const { return role == spec::Role::output; }
  Integer lowest() const;  // of the numbers that fit
  Integer highest() const;

  Integer number(const Word* frame) const;
  Rational value(const Word* frame) const;
  // Keeps the low `width` bits, so a raw bit pattern may stand for a negative number.
  void set_number(Word* frame, const Integer& number) const;
};

class Layout {
 public:
  Layout() = default;
  explicit Layout(std::vector<Port> ports);  // one for each of Spec::variables

  const std::vector<Port>& ports() const { return ports_; }
  std::size_t stride() const { return stride_; }  // the words of a frame

  spec::Row row(const Word* frame) const;

 private:
  std::vector<Port> ports_;
  std::size_t stride_ = 1;
};

// Consecutive steps.
class Frames {
 public:
  explicit Frames(std::size_t stride) : stride_(stride) {}

  std::size_t stride() const { return stride_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  Word* operator[](std::size_t step) { return words_.data() + step * stride_; }
  const Word* operator[](std::size_t step) const { return words_.data() + step * stride_; }

  void resize(std::size_t size);      // new frames are zero
  void push_back(const Word* frame);  // which is not one of these
  void append(const Frames& more);
  void drop_front(std::size_t count);
  Frames slice(std::size_t from, std::size_t to) const;

  bool operator==(const Frames& other) const = default;

 private:
  std::size_t stride_;
  std::size_t size_ = 0;
  std::vector<Word> words_;
};

}  // namespace stator::trace
