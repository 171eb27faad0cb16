// Seeded random specifications over a few small numbers, and an explicit-state solver for them that
// shares nothing with the product.
#pragma once

#include <functional>
#include <optional>
#include <random>
#include <string>
#include <vector>

namespace stator::small {

// The input x, the outputs y and z, the hint h, and the last step's x and y.
struct Values {
  int x = 0, y = 0, z = 0, h = 0, px = 0, py = 0;
};
constexpr int x_lo = -2, x_hi = 3, y_lo = -1, y_hi = 5, z_hi = 2, h_hi = 3;

template <typename Result>
struct Expression {
  std::string text;
  std::function<Result(const Values&)> value;
};
using Number = Expression<int>;
using Condition = Expression<bool>;

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed) {}

  int pick(int lo, int hi) { return lo + static_cast<int>(random_() % (hi - lo + 1)); }
  // `names` has a letter for each variable that may occur; p is prev(x) and q is prev(y).
  Number number(const std::string& names);
  Condition comparison(const std::string& names);
  Condition condition(const std::string& names);

 private:
  Number variable(const std::string& names);
  std::mt19937 random_;
};

// The declarations of the variables above.
std::string declarations();

// (G assumed && G F fair) -> (G invariant && G (trigger -> X response) && each G F goal)
struct Game {
  std::optional<Condition> assumed, fair;
  Condition invariant, trigger, response;
  std::vector<Condition> goals;

  std::string text() const;
};

struct Shape {
  bool memory = false;
  bool liveness = false;
};
Game random_game(Generator& generator, Shape shape);

struct State {
  int px = 0, py = 0;
  bool owes_response = false;
  bool is_broken = false;  // a guarantee is
};

class Solver {
 public:
  explicit Solver(const Game& game);

  bool wins(const State& state) const;
  State after(const State& state, const Values& values) const;

 private:
  using Set = std::vector<bool>;
  using Target = std::function<bool(const Values&, const State& next)>;
  Set force(const Target& target) const;
  Set reach_goal(const Condition& goal, const Set& winning) const;

  const Game& game_;
  Set winning_;
};

}  // namespace stator::small
