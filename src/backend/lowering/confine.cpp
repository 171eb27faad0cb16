#include "backend/lowering/confine.h"

#include <algorithm>
#include <vector>

#include "backend/lowering/comparators.h"

namespace stator::lowering {
namespace {

using circuit::Builder;
using circuit::Interval;
using circuit::NodeId;

// Past these, a comparator and a mux are easier to read, and to prove.
constexpr int widest_forced_word = 16;
constexpr std::size_t most_fields = 8;

// Neighbouring bits in which each end of the range has all ones or all zeros.
struct Field {
  int low = 0, width = 0;
  bool in_lo = false, in_hi = false;
};

// Highest first. A sign bit is a field of its own.
std::vector<Field> fields_of(const circuit::Node& word, const Interval& range) {
  std::vector<Field> fields;
  for (int bit = word.width - 1; bit >= 0; --bit) {
    const Field next{bit, 1, mpz_tstbit(range.lo.get_mpz_t(), bit) != 0,
                     mpz_tstbit(range.hi.get_mpz_t(), bit) != 0};
    const bool may_join = !fields.empty() && !(word.is_signed && bit == word.width - 2);
    if (may_join && fields.back().in_lo == next.in_lo && fields.back().in_hi == next.in_hi) {
      fields.back().low = bit;
      ++fields.back().width;
    } else {
      fields.push_back(next);
    }
  }
  return fields;
}

NodeId force_fields(Builder& builder, NodeId word, const std::vector<Field>& fields) {
  const NodeId zeros = builder.constant(0);
  NodeId result = zeros;
  NodeId at_top = builder.constant(1), at_bottom = at_top;  // so far, as near to that end as can be
  for (const Field& field : fields) {
    const NodeId ones = builder.constant(power_of_two(field.width) - 1);
    NodeId bits = builder.truncate(builder.shift_right(word, field.low), field.width);
    const NodeId given = bits;
    if (field.in_lo == field.in_hi && builder.is_constant(at_top)) {
      bits = field.in_lo ? ones : zeros;
    } else {
      if (!field.in_hi && !builder.is_constant(at_top)) bits = builder.mux(at_top, zeros, bits);
      if (field.in_lo && !builder.is_constant(at_bottom)) bits = builder.mux(at_bottom, ones, bits);
      // A sign bit weighs the other way round, so the first that differs follows the ends as such.
      const bool is_first = builder.is_constant(at_top);
      if (field.in_hi || is_first) {
        at_top = builder.and_({at_top, builder.equal(given, field.in_hi ? ones : zeros)});
      }
      if (!field.in_lo || is_first) {
        at_bottom = builder.and_({at_bottom, builder.equal(given, field.in_lo ? ones : zeros)});
      }
    }
    result = builder.concat(result, bits, field.width);
  }
  return result;
}

}  // namespace

NodeId confine(Builder& builder, NodeId word, const Interval& range) {
  const circuit::Node& node = builder[word];
  const std::vector<Field> fields = fields_of(node, range);
  const NodeId first = builder.size();
  NodeId inside = circuit::no_node;
  if (node.width <= widest_forced_word && fields.size() <= most_fields) {
    inside = force_fields(builder, word, fields);
  } else {
    const NodeId outside = is_outside(builder, word, range);
    inside =
        builder.mux(outside, builder.constant(std::clamp<Integer>(0, range.lo, range.hi)), word);
  }
  for (NodeId id = first; id < builder.size(); ++id) {
    const circuit::Op op = builder[id].op;
    if (op != circuit::Op::mux && op != circuit::Op::and_ && op != circuit::Op::or_) continue;
    builder.describe(id, {}, "Keeps the value inside its type after a fault, and is idle before.");
    break;
  }
  return builder.view(inside, node.width, node.is_signed);
}

NodeId is_outside(Builder& builder, NodeId word, const Interval& range) {
  const NodeId bits = builder.view(word, builder[word].width, builder[word].is_signed);
  // Reviewers look for the type's own ends here, so only a test for zero bits is written otherwise.
  const auto is_under = [&](const Integer& bound, const std::string& as_written) {
    if (mpz_popcount(bound.get_mpz_t()) == 1) return is_below(builder, bits, bound);
    const NodeId test = builder.less(bits, builder.constant(bound));
    const std::string& name = builder[word].name;
    return name.empty() || bound == 0 ? test : builder.describe(test, {}, name + as_written);
  };
  const NodeId below = is_under(range.lo, " < " + range.lo.get_str());
  const NodeId not_above = is_under(range.hi + 1, " <= " + range.hi.get_str());
  return builder.or_({below, builder.not_(not_above)});
}

}  // namespace stator::lowering
