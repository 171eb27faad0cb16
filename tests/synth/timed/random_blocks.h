// Seeded random specifications that are shaped like controllers, with bounds small enough for the
// engines that know nothing of timers.
#pragma once

#include <random>
#include <string>
#include <vector>

namespace stator::blocks {

struct Features {
  bool liveness = false, assumptions = false;
  bool data = false;       // a wide output with a register, and a wide input
  bool objective = false;  // which leaves one best move
};

class Generator {
 public:
  Generator(unsigned seed, Features features) : random_(seed), features_(features) {}

  int pick(int lo, int hi) { return lo + static_cast<int>(random_() % (hi - lo + 1)); }

  // Its constant D is the bound of a deadline, for the caller to vary.
  std::string specification();

 private:
  std::string one_of(const std::vector<std::string>& options);
  std::string output();
  std::string input();
  std::string event();
  std::string fill(const std::string& pattern);
  std::string guarantee();

  std::mt19937 random_;
  Features features_;
};

}  // namespace stator::blocks
