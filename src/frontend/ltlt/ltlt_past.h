// Bounded past operators, which a Spec does not have. While a file is read, a long one is a
// `once` or a `historically` with `to` above 0:
//
//   once          its operand held in some step from `from` to `to` steps ago
//   historically  its operand held in the last `to` + 1 steps, and they all exist
//
// Each is then replaced by something that means exactly the same, or refused.
#pragma once

#include <cstdint>

#include "frontend/spec/spec.h"

namespace stator::spec {

// Up to this many steps, a window is always nested Y: a flip-flop for each step.
constexpr std::int64_t short_past = 16;

// Up to this many it may be, where no counter can stand in for it.
constexpr std::int64_t longest_unrolled_past = 256;

// One such node, as nested Y.
ExprPtr nested_yesterdays(const Expr& window);

// Each such node in a formula, as nested Y. It refuses one that is too long for that.
ExprPtr with_past_unrolled(const ExprPtr& formula);

// A whole requirement without such nodes. Under a leading G they become future windows, which take
// one counter whatever their length; the others are unrolled.
ExprPtr without_bounded_past(const ExprPtr& requirement, bool is_finite);

}  // namespace stator::spec
