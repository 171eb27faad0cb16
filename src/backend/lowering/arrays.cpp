#include "backend/lowering/arrays.h"

#include <algorithm>

#include "backend/lowering/comparators.h"

namespace stator::lowering {
namespace {

using circuit::Builder;
using circuit::NodeId;

NodeId is_negative(Builder& builder, NodeId a) { return builder.less(a, builder.constant(0)); }

// `offset - a` where `condition` holds, and else `a`.
NodeId reflect_if(Builder& builder, NodeId condition, int offset, NodeId a) {
  if (builder.is_constant(condition) && builder[condition].lo == 0) return a;
  return builder.mux(condition, builder.subtract(builder.constant(offset), a), a);
}

// `a` if it is not negative, and else `offset - a`.
NodeId fold_negatives(Builder& builder, NodeId a, int offset) {
  const circuit::Interval range = builder.range(a);
  return builder.within(reflect_if(builder, is_negative(builder, a), offset, a),
                        {0, std::max<Integer>(range.hi, offset - range.lo)});
}

// Takes `amount` from `rest` if it fits, and appends to `result` whether it did. Bits of the amount
// above all of the rest need only be tested for zero.
void restoring_row(Builder& builder, NodeId amount, NodeId& rest, NodeId& result) {
  const Integer most = builder[rest].hi;
  const int width = builder[rest].width;
  NodeId is_too_long = builder.constant(0);
  if (builder[amount].width > width + 1) {
    const NodeId high = builder.shift_right(amount, width);
    is_too_long = builder.not_(builder.equal(high, builder.constant(0)));
    amount = builder.truncate(amount, width);
  }
  const NodeId trial = builder.describe(builder.subtract(rest, amount), "trial");
  const NodeId fails = builder.or_({is_too_long, is_negative(builder, trial)});
  const NodeId fits = builder.describe(builder.not_(fails), "fits");
  rest = builder.describe(builder.within(builder.mux(fits, trial, rest), {0, most}), "remainder");
  result = builder.concat(result, fits, 1);
}

// Of numbers that are not negative. The result is arbitrary if it needs more than `width` bits, or
// if the divisor is 0.
NodeId divide_magnitudes(Builder& builder, NodeId dividend, NodeId divisor, int width) {
  const int rest_width = bits_for(0, std::max<Integer>(builder[divisor].hi - 1, 0));
  NodeId rest = builder.shift_right(dividend, width);
  NodeId result = builder.constant(0);
  for (int bit = width - 1; bit >= 0; --bit) {
    rest =
        builder.concat(builder.truncate(rest, rest_width), builder.shift_right(dividend, bit), 1);
    restoring_row(builder, divisor, rest, result);
  }
  return result;
}

}  // namespace

// With the signs moved to the dividend, a div b is -1 - ((-1 - a) div b) for a < 0.
NodeId quotient_array(Builder& builder, NodeId dividend, NodeId divisor) {
  const NodeId zero = builder.constant(0);
  const NodeId signed_dividend = reflect_if(builder, is_negative(builder, divisor), 0, dividend);
  const NodeId top = fold_negatives(builder, signed_dividend, -1);
  const NodeId bottom = fold_negatives(builder, divisor, 0);
  const NodeId magnitude = divide_magnitudes(builder, top, bottom, bits_for(0, builder[top].hi));
  const NodeId result = reflect_if(builder, is_negative(builder, signed_dividend), -1, magnitude);
  return builder.mux(builder.equal(divisor, zero), zero, result);
}

NodeId saturated_quotient_array(Builder& builder, NodeId dividend, NodeId divisor, int width) {
  const NodeId zero = builder.constant(0);
  const NodeId in_range = is_less(builder, builder.shift_right(dividend, width), divisor);
  const NodeId exact = divide_magnitudes(builder, dividend, divisor, width);
  const NodeId result = builder.mux(in_range, exact, builder.constant(power_of_two(width) - 1));
  return builder.mux(builder.equal(divisor, zero), zero, result);
}

NodeId square_root_array(Builder& builder, NodeId radicand) {
  const NodeId zero = builder.constant(0);
  const Integer most = std::max<Integer>(builder[radicand].hi, 0);
  const NodeId square =
      builder.within(builder.mux(is_negative(builder, radicand), zero, radicand), {0, most});
  NodeId rest = zero;
  NodeId root = zero;
  for (int bit = (bits_for(0, most) - 1) / 2 * 2; bit >= 0; bit -= 2) {
    rest = builder.concat(rest, builder.shift_right(square, bit), 2);
    restoring_row(builder, builder.concat(root, builder.constant(1), 2), rest, root);
    rest = builder.within(rest, {0, 2 * builder[root].hi});
  }
  return root;
}

}  // namespace stator::lowering
