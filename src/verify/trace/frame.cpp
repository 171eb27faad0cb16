#include "verify/trace/frame.h"

#include <algorithm>
#include <utility>

namespace stator::trace {

Integer Port::lowest() const { return is_signed ? Integer(-power_of_two(width - 1)) : Integer(0); }

Integer Port::highest() const { return power_of_two(is_signed ? width - 1 : width) - 1; }

Integer Port::number(const Word* frame) const {
  if (words == 1) return frame[offset];
  Integer result;
  mpz_import(result.get_mpz_t(), words, -1, sizeof(Word), 0, 0, frame + offset);
  if (frame[offset + words - 1] < 0) result -= power_of_two(64 * words);
  return result;
}

Rational Port::value(const Word* frame) const {
  return scale == 1 ? Rational(number(frame)) : ratio(number(frame), scale);
}

void Port::set_number(Word* frame, const Integer& number) const {
  Integer bits;
  mpz_fdiv_r_2exp(bits.get_mpz_t(), number.get_mpz_t(), width);
  if (is_signed && mpz_tstbit(bits.get_mpz_t(), width - 1) != 0) {
    bits += power_of_two(64 * words) - power_of_two(width);
  }
  std::fill_n(frame + offset, words, 0);
  mpz_export(frame + offset, nullptr, -1, sizeof(Word), 0, 0, bits.get_mpz_t());
}

Layout::Layout(std::vector<Port> ports) : ports_(std::move(ports)) {
  for (Port& port : ports_) {
    port.offset = stride_;
    port.words = (port.width + (port.is_signed ? 63 : 64)) / 64;
    stride_ += port.words;
  }
}

spec::Row Layout::row(const Word* frame) const {
  spec::Row values;
  values.reserve(ports_.size());
  for (const Port& port : ports_) values.push_back(port.value(frame));
  return values;
}

void Frames::resize(std::size_t size) {
  size_ = size;
  words_.resize(size * stride_);
}

void Frames::push_back(const Word* frame) {
  words_.insert(words_.end(), frame, frame + stride_);
  ++size_;
}

void Frames::append(const Frames& more) {
  words_.insert(words_.end(), more.words_.begin(), more.words_.end());
  size_ += more.size_;
}

void Frames::drop_front(std::size_t count) {
  words_.erase(words_.begin(), words_.begin() + std::ptrdiff_t(count * stride_));
  size_ -= count;
}

Frames Frames::slice(std::size_t from, std::size_t to) const {
  Frames part(stride_);
  part.words_.assign((*this)[from], (*this)[to]);
  part.size_ = to - from;
  return part;
}

}  // namespace stator::trace
