// Reads vectors of bits as numbers. cells.cpp has the meaning of each cell.
#include "verify/netlist/lift.h"

#include <algorithm>

namespace stator::netlist {
namespace {

Term as_number(Term value) {
  if (value.sort() != theory::Sort::boolean) return value;
  return theory::ite(value, theory::number(1), theory::number(0));
}

// Whether `high` continues a constant, or a slice of one word, above `low`.
bool continues(const Bit& low, const Bit& high) {
  if (low.is_constant()) return high.is_constant();
  return high == Bit{low.kind, low.source, low.offset + 1};
}

}  // namespace

Lifter::Lifter(const Netlist& netlist, Words& words, std::function<Leaf(const Bit&)> leaves)
    : netlist_(netlist),
      words_(words),
      leaves_(std::move(leaves)),
      inputs_(netlist.inputs.size()),
      cells_(netlist.cells.size()) {}

const Lifter::Value& Lifter::value(const Bit& bit) {
  const bool is_input = bit.kind == Bit::Kind::input;
  Value& entry = (is_input ? inputs_ : cells_)[bit.source];
  if (entry.undefined) return entry;
  if (is_input || netlist_.cells[bit.source].is_register()) {
    const Leaf leaf = leaves_({bit.kind, bit.source});
    if (leaf.value.sort() != theory::Sort::boolean) return entry = {leaf.value, {}, leaf.undefined};
    return entry = {{}, {leaf.value}, leaf.undefined};
  }
  const Cell& cell = netlist_.cells[bit.source];
  if (entry.is_open) {
    throw Error(Status::unknown, "there is a combinational loop through " + cell.describe());
  }
  entry.is_open = true;
  Value lifted = lift(cell);
  if (lifted.word) lifted.word = words_.settle(lifted.word, cell.width, cell.is_signed);
  lifted.undefined = undefined_output(cell);
  return entry = std::move(lifted);
}

Term Lifter::bit(const Bit& bit) {
  if (bit.is_constant()) return theory::truth(bit.kind == Bit::Kind::one);
  const Value& known = value(bit);
  if (!known.word) return known.bits[bit.offset];
  return theory::less(theory::number(0), read_run({bit}, Reading::as_unsigned));
}

Term Lifter::exact(const Bits& bits, bool is_signed) {
  return read(bits, is_signed ? Reading::as_signed : Reading::as_unsigned);
}

Term Lifter::undefined(const Bits& bits) {
  theory::Terms parts;
  for (const Bit& bit : bits) {
    parts.push_back(bit.is_constant() ? theory::truth(bit.kind == Bit::Kind::undefined)
                                      : value(bit).undefined);
  }
  return theory::disjunction(parts);
}

// Only the highest run of bits may be merely congruent, or signed.
Term Lifter::read(Bits bits, Reading reading) {
  const auto repeats_top = [&] { return bits.size() > 1 && bits.back() == bits[bits.size() - 2]; };
  if (!bits.empty() && bits.back().kind == Bit::Kind::zero) {
    while (!bits.empty() && bits.back().kind == Bit::Kind::zero) bits.pop_back();
    reading = Reading::as_unsigned;
  } else if (reading != Reading::as_unsigned && repeats_top() && !bits.back().is_constant()) {
    while (repeats_top()) bits.pop_back();
    reading = Reading::as_signed;
  }
  Term total = theory::number(0);
  for (auto start = bits.begin(); start != bits.end();) {
    auto end = start + 1;
    while (end != bits.end() && continues(end[-1], *end)) ++end;
    const Term run = read_run({start, end}, end == bits.end() ? reading : Reading::as_unsigned);
    total = words_.add(total, run, power_of_two(start - bits.begin()));
    start = end;
  }
  return total;
}

Term Lifter::read_run(const Bits& run, Reading reading) {
  const int width = run.size();
  if (!run[0].is_constant() && value(run[0]).word) {
    const Value& source = value(run[0]);
    if (reading == Reading::as_unsigned && run[0].offset > 0) {
      return words_.field(source.word, run[0].offset, width);
    }
    const Term shifted = words_.shift_right(source.word, run[0].offset);
    if (reading == Reading::congruent) return shifted;
    return words_.wrap(shifted, width, reading == Reading::as_signed);
  }
  theory::Terms parts;
  for (int i = 0; i < width; ++i) {
    const int sign = i == width - 1 && reading == Reading::as_signed ? -1 : 1;
    parts.push_back(theory::scaled(Rational(sign * power_of_two(i)), as_number(bit(run[i]))));
  }
  return theory::sum(parts);
}

}  // namespace stator::netlist
