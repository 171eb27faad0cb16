// What a trace still owes a formula: a positive Boolean combination of obligations about the next
// step. Each is kept as an ordered decision diagram, so equal formulas are equal numbers and a
// formula has finitely many. A deadline implies the later ones of its operator, and the diagrams
// know it, so a window of any length costs one node.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <unordered_map>
#include <vector>

namespace stator::monitor {

// That an operator holds in the next step, with `count` in place of its bound.
struct Obligation {
  // The age of one whose `count` is the value that a clock has in its last step.
  static constexpr std::int64_t clocked = -1;

  std::int64_t age = 0;  // of a delay: obligations that began together stay together in the order
  int node = 0;
  std::int64_t rank = 0;  // in a window, a lower rank implies a higher one
  std::int64_t count = 0;
  bool is_window = false;

  bool is_clocked() const { return age == clocked; }
  auto operator<=>(const Obligation& other) const = default;
};

using Residual = int;
constexpr Residual violated = 0, satisfied = 1;

constexpr int max_pending_obligations = 5000;  // which bounds the depth of recursion
[[noreturn]] void refuse_pending_alternatives();

class Residuals {
 public:
  // `otherwise`, or else `obligation` and `then`.
  struct Decision {
    Obligation obligation;
    Residual otherwise = violated, then = violated;
    bool operator==(const Decision& other) const = default;
  };

  Residual owing(const Obligation& obligation) { return make({obligation, violated, satisfied}); }
  Residual both(Residual a, Residual b) { return combine(true, a, b); }
  Residual either(Residual a, Residual b) { return combine(false, a, b); }
  Residual assuming(Residual residual, const Obligation& obligation, bool value);
  Residual import(const Residuals& other, Residual residual);
  // `change` gives an obligation of the same meaning.
  Residual replaced(Residual residual, const std::function<Obligation(const Obligation&)>& change);

  Decision decision(Residual residual) const { return decisions_[residual]; }
  std::vector<Obligation> obligations_of(Residual residual) const;  // in order
  bool holds(Residual residual, const std::function<bool(const Obligation&)>& is_met) const;
  std::size_t footprint() const { return decisions_.size() + results_.size(); }

 private:
  struct Hash {
    std::size_t operator()(const Decision& decision) const;
  };
  using Copies = std::unordered_map<Residual, Residual>;

  Residual make(Decision decision);
  Residual combine(bool all, Residual a, Residual b);
  Residual assuming(Residual residual, const Obligation& obligation, bool value, Copies& copies);
  Residual import(const Residuals& other, Residual residual, Copies& copies);

  std::vector<Decision> decisions_{2};
  std::vector<int> heights_{0, 0};
  std::unordered_map<Decision, Residual, Hash> known_;
  std::unordered_map<std::uint64_t, Residual> results_;
};

}  // namespace stator::monitor
