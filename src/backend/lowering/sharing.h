// What the terms of a design can share. Knowing every sum, comparison and division that will be
// built, a comparison can be the sign of a subtractor that is there anyway, a sum can start from a
// shorter one, and x div 3600 from x div 60.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <unordered_map>

#include "logic/theory/linear.h"

namespace stator::lowering {

// A way to decide a comparison: `left < right`, or `left == right`, or the opposite.
struct Comparator {
  theory::Term left, right;
  bool negated = false;
};

// A sum that is built anyway, and that another includes `sign` times.
struct Subsum {
  theory::Term term;
  int sign = 1;
};

// A `mod` whose dividend spans few periods, as a choice of what to subtract.
std::optional<theory::Term> remainder_by_cases(theory::Term remainder);

class Sharing {
 public:
  explicit Sharing(const theory::Terms& roots);

  int readers(theory::Term term) const;

  Comparator comparator_for(theory::Term comparison) const;

  // Of a `min` or a `max`: a formula under which it is its first argument, and else its second.
  theory::Term takes_first(theory::Term extremum) const;

  std::optional<Subsum> longest_subsum(const theory::Linear& sum) const;

  // Of a `div`: the largest proper factor of its divisor that divides the same term elsewhere.
  std::optional<Integer> earlier_divisor(theory::Term division) const;

 private:
  void visit(theory::Term term);
  void visit_comparison(theory::Term comparison);
  void add_sum(theory::Term sum);
  std::optional<Comparator> against_sum(theory::Term base, const Integer& bound,
                                        bool needs_sign_test) const;
  std::optional<Comparator> between_words(theory::Term base, const Integer& bound) const;
  int merit(theory::Term formula) const;

  std::unordered_map<theory::Term, int> built_;  // and how often each is read
  // By base, which is a sum without its constant and with a positive first weight:
  std::unordered_map<theory::Term, theory::Terms> sums_;
  std::unordered_map<theory::Term, std::set<Integer>> bounds_;  // of its comparisons
  std::unordered_map<theory::Term, theory::Terms> bases_by_last_part_;
  std::unordered_map<theory::Term, std::set<Integer>> divisors_;  // by dividend
};

}  // namespace stator::lowering
