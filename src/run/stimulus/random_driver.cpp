#include "run/stimulus/random_driver.h"

#include <algorithm>

namespace stator::stimulus {

namespace {

constexpr int widest_word_input = 58;  // so that one random word gives a move and a number
constexpr std::size_t fixed_landmarks = 3, most_landmarks = 64;

}  // namespace

template <class Number>
RandomDriver::Tuning<Number>::Tuning(const Number& low, const Number& high)
    : lo(low), hi(high), landmarks{low, high, clamp(0)} {
  strides[hold].kept = 1;
}

template <class Number>
Number RandomDriver::Tuning<Number>::clamp(const Number& number) const {
  return std::min(hi, std::max(lo, number));
}

template <class Number>
void RandomDriver::Tuning<Number>::retune(Random& random, int width) {
  // Small sizes are as likely as all others together.
  const auto size = [&]() -> Number {
    const int most = random.one_in(2) ? std::min(width, 3) : width;
    return random.between(Number(1), Number(Number(1) << random.below(most)));
  };
  const Number home = random.one_in(4) ? random.between(lo, hi) : random.pick(landmarks);
  strides[go_home].lo = home;
  const Number spread = random.one_in(2) ? Number(hi - lo) : size();
  const Number bottom = clamp(home - spread);
  strides[scatter] = {0, bottom, clamp(home + spread) - bottom + 1};
  const Number fastest = size();
  const Number slowest = random.one_in(2) ? Number(-fastest) : random.between(Number(0), fastest);
  strides[walk] = {1, random.one_in(2) ? slowest : Number(-fastest), fastest - slowest + 1};
}

template <class Number>
void RandomDriver::Tuning<Number>::add_landmark(Random& random, const Number& number) {
  if (std::find(landmarks.begin(), landmarks.end(), number) != landmarks.end()) return;
  if (landmarks.size() < most_landmarks) {
    landmarks.push_back(number);
  } else {
    landmarks[random.between(fixed_landmarks, most_landmarks - 1)] = number;
  }
}

RandomDriver::RandomDriver(const Input& input)
    : port_(input.port), tuning_(Tuning<Integer>(input.lo, input.hi)) {
  if (port_.width <= widest_word_input) {
    tuning_ = Tuning<trace::Word>(input.lo.get_si(), input.hi.get_si());
  }
}

void RandomDriver::retune(Random& random) {
  std::visit([&](auto& tuning) { tuning.retune(random, port_.width); }, tuning_);
  const auto any_move = [&] { return static_cast<Move>(random.below(move_count)); };
  moves_.fill(any_move());
  const std::size_t others = (moves_.size() * 2 >> random.below(8)) * 3 / 8;
  for (std::size_t i = 0; i < others; ++i) moves_[i] = any_move();
}

// It has no branch, since the moves are random and none could be predicted.
inline trace::Word RandomDriver::next_word(const Tuning<trace::Word>& tuning, trace::Word before,
                                           std::uint64_t bits) const {
  const Move move = moves_[bits % moves_.size()];
  const Stride<trace::Word>& stride = tuning.strides[move];
  const trace::Word landmark = tuning.landmarks[Random::scale(bits, tuning.landmarks.size())];
  const trace::Word added = stride.lo + trace::Word(Random::scale(bits, stride.count)) +
                            (landmark & -trace::Word{move == hop});
  const trace::Word sum = (before & -stride.kept) + added;
  const trace::Word raised = sum < tuning.lo ? tuning.lo : sum;
  return raised > tuning.hi ? tuning.hi : raised;
}

Integer RandomDriver::next_integer(const Tuning<Integer>& tuning, const Integer& before,
                                   Random& random) const {
  const Move move = moves_[random.below(moves_.size())];
  if (move == hop) return random.pick(tuning.landmarks);
  const Stride<Integer>& stride = tuning.strides[move];
  return tuning.clamp(before * stride.kept +
                      random.between(stride.lo, stride.lo + stride.count - 1));
}

void RandomDriver::turn(Random& random, const trace::Word* before, trace::Word* frame) const {
  if (const auto* narrow = std::get_if<Tuning<trace::Word>>(&tuning_)) {
    frame[port_.offset] = next_word(*narrow, before[port_.offset], random.bits());
  } else {
    port_.set_number(frame, next_integer(std::get<1>(tuning_), port_.number(before), random));
  }
}

void RandomDriver::turn(Random& random, const trace::Word* before, trace::Frames& frames,
                        std::size_t first, std::size_t count) const {
  const auto* narrow = std::get_if<Tuning<trace::Word>>(&tuning_);
  if (narrow == nullptr) {
    for (std::size_t i = first; i < first + count; before = frames[i++]) {
      turn(random, before, frames[i]);
    }
    return;
  }
  Random local = random;  // which can stay in a register
  const std::size_t stride = frames.stride();
  trace::Word number = before[port_.offset];
  for (trace::Word* place = frames[first] + port_.offset; count-- > 0; place += stride) {
    *place = number = next_word(*narrow, number, local.bits());
  }
  random = local;
}

void RandomDriver::add_landmark(Random& random, const trace::Word* frame) {
  if (auto* narrow = std::get_if<Tuning<trace::Word>>(&tuning_)) {
    narrow->add_landmark(random, frame[port_.offset]);
  } else {
    std::get<1>(tuning_).add_landmark(random, port_.number(frame));
  }
}

}  // namespace stator::stimulus
