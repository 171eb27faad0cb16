// Interval arithmetic: the values that the declared types leave to a term.
#pragma once

#include <map>
#include <optional>

#include "frontend/spec/spec.h"

namespace stator::spec {

// Ends included; a missing end is infinite.
struct Interval {
  std::optional<Rational> lo, hi;
  bool is_integer = true;  // of every value
};

class Intervals {
 public:
  explicit Intervals(const Spec& spec) : spec_(spec) {}

  // Holds every value of `term`, and perhaps more.
  const Interval& of(const ExprPtr& term);

 private:
  Interval derive(const Expr& term);

  const Spec& spec_;
  std::map<ExprPtr, Interval> known_;
};

}  // namespace stator::spec
