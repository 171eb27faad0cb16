// Random numbers that are the same on every machine: SplitMix64 (Steele, Lea and Flood, 2014).
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/number.h"

namespace stator::stimulus {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) { state_ = bits(); }

  std::uint64_t bits() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  // A number below `count`, from the high bits of a random word.
  static std::uint64_t scale(std::uint64_t word, std::uint64_t count) {
    return __uint128_t{word} * count >> 64;
  }

  std::uint64_t below(std::uint64_t count) { return scale(bits(), count); }
  bool one_in(std::uint64_t count) { return below(count) == 0; }

  // Ends included.
  std::int64_t between(std::int64_t lo, std::int64_t hi) { return lo + below(hi - lo + 1); }
  Integer between(const Integer& lo, const Integer& hi) {
    const Integer count = hi - lo + 1;
    Integer number = bits();
    for (std::size_t i = 0; i < mpz_size(count.get_mpz_t()); ++i) number = (number << 64) + bits();
    return lo + number % count;
  }

  template <class Item>
  const Item& pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

  template <class Item>
  std::vector<Item> shuffled(std::vector<Item> items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
    return items;
  }

 private:
  std::uint64_t state_;
};

}  // namespace stator::stimulus
