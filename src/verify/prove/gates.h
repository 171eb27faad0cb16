// An and-inverter graph with shared structure, and two's-complement arithmetic on it.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "support/number.h"

namespace stator::prove {

using Literal = unsigned;  // twice a node, plus one if negated
constexpr Literal low = 0, high = 1;
using Word = std::vector<Literal>;  // least significant first, and the last bit is the sign

inline Literal inverted(Literal a) { return a ^ 1U; }

class Gates {
 public:
  struct Node {
    Literal left = low, right = low;  // both low in a leaf
    int significance = -1;            // of a leaf that is a bit of a number
    int family = -1;                  // of that number; the bits of a family belong side by side

    bool is_leaf() const { return left == low; }
  };

  const std::vector<Node>& nodes() const { return nodes_; }  // the first is the constant

  Literal leaf(int significance = -1, int family = -1);
  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return inverted(both(inverted(a), inverted(b))); }
  Literal differ(Literal a, Literal b) { return choose(a, inverted(b), b); }
  Literal choose(Literal condition, Literal then, Literal otherwise);

  // Sums and products are modulo 2 to the width of `a`.
  Word add(const Word& a, const Word& b, bool subtract = false);
  Word multiply(const Word& a, const Word& b);
  Word divide(const Word& a, const Integer& divisor);  // of a number that is not negative
  Word choose(Literal condition, const Word& then, const Word& otherwise);
  Literal less(const Word& a, const Word& b);
  Literal equal(const Word& a, const Word& b);

 private:
  std::vector<Node> nodes_{1};
  std::unordered_map<std::uint64_t, Literal> known_;
};

Word constant_word(const Integer& value);
Word resized(Word word, std::size_t width);
Word shifted_left(Word word, std::size_t amount);

}  // namespace stator::prove
