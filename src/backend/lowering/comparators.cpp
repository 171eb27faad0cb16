#include "backend/lowering/comparators.h"

#include <optional>

#include "backend/lowering/recipes.h"

namespace stator::lowering {
namespace {

using circuit::Builder;
using circuit::NodeId;

// Smaller savings are not worth a comparison that is harder to read.
constexpr int lookup_inputs = 4;
constexpr int least_dropped_bits = 3;

// The bound as high * 2^low_width + low, where 0 <= low <= 2^low_width.
struct Split {
  int low_width = 0;
  Integer high, low;
};

// The split with the most high bits such that the word's high bits are below the bound's exactly
// when they differ from them, or never, or when the sign says so.
std::optional<Split> find_split(const circuit::Node& word, const Integer& bound) {
  for (int low_width = 0; low_width < word.width; ++low_width) {
    for (const Integer& high : std::vector<Integer>{bound >> low_width, (bound - 1) >> low_width}) {
      const bool is_end = high == word.lo >> low_width || high == word.hi >> low_width;
      if (!is_end && high != 0 && high != -1) continue;
      const Integer low = bound - (high << low_width);
      const bool needs_low = low != 0 && low != power_of_two(low_width);
      if (!needs_low || word.width - low_width - word.is_signed >= lookup_inputs) {
        return Split{low_width, high, low};
      }
    }
  }
  return std::nullopt;
}

// Tools give a comparison of more bits than one lookup table a carry chain, with a cell for each.
NodeId is_below_by_lookups(Builder& builder, NodeId word, const Integer& bound) {
  const circuit::Node& node = builder[word];
  const bool is_short = node.width > lookup_inputs && node.width <= 2 * lookup_inputs;
  if (!is_short || bound <= node.lo + 1 || bound >= node.hi ||
      node.width - trailing_zeros(bound) <= lookup_inputs) {
    return is_below(builder, word, bound);
  }
  const NodeId high = builder.shift_right(word, lookup_inputs);
  const Integer top = bound >> lookup_inputs;
  const NodeId is_under = is_below(builder, high, top);
  const NodeId is_level =
      top == builder[high].hi ? builder.constant(1) : builder.equal(high, builder.constant(top));
  const NodeId low =
      is_below(builder, builder.truncate(word, lookup_inputs), bound - (top << lookup_inputs));
  return builder.or_({is_under, builder.and_({is_level, low})});
}

NodeId is_below_split(Builder& builder, NodeId word, const Split& split) {
  // It is built after the test of the high bits, so that it is written after that.
  const auto low_is_below = [&] {
    const NodeId low =
        split.low_width == 0 ? builder.constant(0) : builder.truncate(word, split.low_width);
    return is_below_by_lookups(builder, low, split.low);
  };
  const NodeId high = builder.shift_right(word, split.low_width);
  const circuit::Interval highs = builder.range(high);
  if (split.high == highs.lo || split.high == highs.hi) {
    const NodeId same = builder.equal(high, builder.constant(split.high));
    return split.high == highs.lo ? builder.and_({same, low_is_below()})
                                  : builder.or_({builder.not_(same), low_is_below()});
  }
  const NodeId negative = builder.less(word, builder.constant(0));
  const int width = builder[high].width - 1;
  const NodeId same = builder.equal(builder.truncate(high, width),
                                    builder.constant(circuit::wrap(split.high, width, false)));
  if (split.high == 0) return builder.or_({negative, builder.and_({same, low_is_below()})});
  return builder.and_({negative, builder.or_({builder.not_(same), low_is_below()})});
}

}  // namespace

NodeId is_below(Builder& builder, NodeId word, const Integer& bound) {
  const circuit::Node& node = builder[word];
  if (bound > node.lo && bound <= node.hi && bound != 0) {
    const int zeros = trailing_zeros(bound);
    if (node.width > lookup_inputs && zeros >= least_dropped_bits) {
      return is_below(builder, builder.shift_right(word, zeros), bound >> zeros);
    }
    if (bound == node.lo + 1) return builder.equal(word, builder.constant(node.lo));
    if (bound == node.hi) return builder.not_(builder.equal(word, builder.constant(bound)));
    if (node.width > lookup_inputs) {
      if (const auto split = find_split(node, bound)) return is_below_split(builder, word, *split);
    }
  }
  return builder.less(word, builder.constant(bound));
}

NodeId is_less(Builder& builder, NodeId left, NodeId right) {
  if (builder.is_constant(right)) return is_below(builder, left, builder[right].lo);
  if (builder.is_constant(left))
    return builder.not_(is_below(builder, right, builder[left].lo + 1));
  return builder.less(left, right);
}

}  // namespace stator::lowering
