// Seeded choices for the random tests.
#pragma once

#include <random>
#include <vector>

namespace stator::prove {

class Dice {
 public:
  int below(int count) { return static_cast<int>(random_() % count); }
  template <typename Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 random_{7};
};

}  // namespace stator::prove
