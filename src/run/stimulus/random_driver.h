// The values of one input over time. A driver keeps to one manner for a while, such as holding
// still, drifting or hopping among landmarks, and is then tuned afresh: a mix of narrow manners
// reaches more than one broad one does (Groce et al., "Swarm testing", 2012).
#pragma once

#include <array>
#include <cstdint>
#include <variant>
#include <vector>

#include "run/stimulus/input.h"
#include "run/stimulus/random.h"

namespace stator::stimulus {

class RandomDriver {
 public:
  explicit RandomDriver(const Input& input);

  void retune(Random& random);
  void turn(Random& random, const trace::Word* before, trace::Word* frame) const;
  // The same for `count` consecutive frames.
  void turn(Random& random, const trace::Word* before, trace::Frames& frames, std::size_t first,
            std::size_t count) const;
  void add_landmark(Random& random, const trace::Word* frame);

 private:
  enum Move : std::uint8_t { hold, go_home, scatter, walk, hop, move_count };

  // Every move but a hop adds a number from a range, to the last value or to nothing.
  template <class Number>
  struct Stride {
    Number kept = 0;  // 1 or 0
    Number lo = 0, count = 1;
  };

  template <class Number>
  struct Tuning {
    Number lo, hi;
    std::vector<Number> landmarks;
    std::array<Stride<Number>, move_count> strides;

    Tuning(const Number& low, const Number& high);
    void retune(Random& random, int width);
    void add_landmark(Random& random, const Number& number);
    Number clamp(const Number& number) const;
  };

  trace::Word next_word(const Tuning<trace::Word>& tuning, trace::Word before,
                        std::uint64_t bits) const;
  Integer next_integer(const Tuning<Integer>& tuning, const Integer& before, Random& random) const;

  trace::Port port_;
  std::variant<Tuning<trace::Word>, Tuning<Integer>> tuning_;
  std::array<Move, 32> moves_{};  // each as likely as the others
};

}  // namespace stator::stimulus
