// The meaning of Yosys's cells, as its manual gives it under "Internal cell library". An operand is
// first extended or cut to the width of the operation; it is signed only if all operands are.
#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "verify/netlist/lift.h"

namespace stator::netlist {
namespace {

using theory::conjunction;
using theory::disjunction;
using theory::negation;
using theory::Terms;

bool is_one_of(const Cell& cell, std::initializer_list<std::string_view> types) {
  return std::find(types.begin(), types.end(), cell.type) != types.end();
}

bool is_signed_operation(const Cell& cell) {
  return cell.a_signed && (cell.b_signed || !cell.inputs.contains("B"));
}

Bits resized(Bits bits, std::size_t width, bool is_signed) {
  const Bit filler = is_signed && !bits.empty() ? bits.back() : Bit();
  bits.resize(width, filler);
  return bits;
}

Bits operand(const Cell& cell, const char* pin, std::size_t width) {
  return resized(cell.inputs.at(pin), width, is_signed_operation(cell));
}

// The data input that select line `index` of a $mux or a $pmux picks.
Bits arm(const Cell& cell, std::size_t index) {
  const auto start = cell.inputs.at("B").begin() + index * cell.width;
  return {start, start + cell.width};
}

Error unsupported(const Cell& cell, const std::string& what) {
  return {Status::unknown,
          fmt::format("the proof does not model {}: {}", what, cell.describe()),
          {},
          "use flip-flops on the rising edge of clk, and operators other than /, % and **"};
}

}  // namespace

Term Lifter::any_set(const Bits& bits) {
  if (bits.size() == 1) return bit(bits[0]);
  return negation(words_.congruent(read(bits, Reading::congruent), theory::number(0), bits.size()));
}

Term Lifter::all_set(const Bits& bits) {
  return words_.congruent(read(bits, Reading::congruent), theory::number(-1), bits.size());
}

Lifter::Value Lifter::lift(const Cell& cell) {
  if (is_one_of(cell, {"$mux", "$pmux"})) return lift_mux(cell);
  if (is_one_of(cell, {"$and", "$or", "$xor", "$xnor"})) return {.bits = lift_gates(cell)};
  if (cell.type == "$not" && cell.width == 1) {
    return {.bits = {negation(bit(operand(cell, "A", 1)[0]))}};
  }
  if (is_one_of(cell, {"$not", "$pos", "$neg", "$add", "$sub", "$mul"})) {
    return {.word = lift_arithmetic(cell)};
  }
  if (is_one_of(cell, {"$div", "$mod"})) return {.word = lift_division(cell)};
  if (is_one_of(cell, {"$shl", "$sshl", "$shr", "$sshr"})) return {.word = lift_shift(cell)};
  if (cell.type == "$shiftx") return {.bits = lift_selection(cell)};
  Terms bits(cell.width, theory::truth(false));
  bits[0] = lift_test(cell);
  return {.bits = bits};
}

Terms Lifter::lift_gates(const Cell& cell) {
  const Bits a = operand(cell, "A", cell.width);
  const Bits b = operand(cell, "B", cell.width);
  Terms bits;
  for (int i = 0; i < cell.width; ++i) {
    const Terms both{bit(a[i]), bit(b[i])};
    if (cell.type == "$and" || cell.type == "$or") {
      bits.push_back(cell.type == "$and" ? conjunction(both) : disjunction(both));
    } else {
      bits.push_back(theory::iff(both[0], cell.type == "$xor" ? negation(both[1]) : both[1]));
    }
  }
  return bits;
}

Term Lifter::lift_test(const Cell& cell) {
  const auto is_true = [&](const char* pin) { return any_set(cell.inputs.at(pin)); };
  if (is_one_of(cell, {"$reduce_or", "$reduce_bool"})) return is_true("A");
  if (cell.type == "$reduce_and") return all_set(cell.inputs.at("A"));
  if (cell.type == "$logic_not") return negation(is_true("A"));
  if (cell.type == "$logic_and") return conjunction({is_true("A"), is_true("B")});
  if (cell.type == "$logic_or") return disjunction({is_true("A"), is_true("B")});
  if (is_one_of(cell, {"$eq", "$eqx"})) return lift_equality(cell);
  if (is_one_of(cell, {"$ne", "$nex"})) return negation(lift_equality(cell));
  if (is_one_of(cell, {"$reduce_xor", "$reduce_xnor"})) {
    Term parity = theory::truth(cell.type == "$reduce_xnor");
    for (const Bit& one : cell.inputs.at("A")) parity = negation(theory::iff(parity, bit(one)));
    return parity;
  }
  if (!is_one_of(cell, {"$lt", "$le", "$gt", "$ge"})) {
    const bool is_latch = cell.type.find("latch") != std::string::npos;
    throw unsupported(cell, is_latch ? "a latch" : "a " + cell.type + " cell");
  }
  Term a = exact(cell.inputs.at("A"), is_signed_operation(cell));
  Term b = exact(cell.inputs.at("B"), is_signed_operation(cell));
  if (is_one_of(cell, {"$gt", "$ge"})) std::swap(a, b);
  return is_one_of(cell, {"$lt", "$gt"}) ? theory::less(a, b) : theory::less_equal(a, b);
}

Term Lifter::lift_equality(const Cell& cell) {
  const std::size_t width = std::max(cell.inputs.at("A").size(), cell.inputs.at("B").size());
  const Bits a = operand(cell, "A", width);
  const Bits b = operand(cell, "B", width);
  const Term left = width == 1 ? bit(a[0]) : read(a, Reading::congruent);
  if (width == 1) return theory::iff(left, bit(b[0]));
  return words_.congruent(left, read(b, Reading::congruent), width);
}

Term Lifter::lift_arithmetic(const Cell& cell) {
  // A constant is read as it was written, so that x * -3 has a small weight.
  const auto word = [&](const char* pin) {
    const Bits bits = operand(cell, pin, cell.width);
    const Term term = read(bits, Reading::congruent);
    return term.is_constant() ? exact(bits, is_signed_operation(cell)) : term;
  };
  const Term a = word("A");
  if (cell.type == "$pos") return a;
  if (cell.type == "$neg") return words_.add(theory::number(0), a, -1);
  if (cell.type == "$not") return words_.add(theory::number(-1), a, -1);
  const Term b = word("B");
  if (cell.type == "$mul") return words_.multiply(a, b);
  return words_.add(a, b, cell.type == "$add" ? 1 : -1);
}

// Verilog rounds towards zero.
Term Lifter::lift_division(const Cell& cell) {
  const Term a = exact(cell.inputs.at("A"), is_signed_operation(cell));
  const Term b = exact(cell.inputs.at("B"), is_signed_operation(cell));
  if (!b.is_constant() || b.value() == 0) throw unsupported(cell, "division by a variable or by 0");
  const Integer size = abs(b.value().get_num());
  const Term bias =
      theory::ite(theory::less(a, theory::number(0)), theory::number(size - 1), theory::number(0));
  const Term times = theory::div(a + bias, size);
  if (cell.type == "$mod") return words_.add(a, times, -size);
  return b.value() < 0 ? -times : times;
}

// A barrel shifter. The distance is never signed.
Term Lifter::lift_shift(const Cell& cell) {
  const bool is_left = is_one_of(cell, {"$shl", "$sshl"});
  const int width = std::max<int>(cell.width, cell.inputs.at("A").size());
  const Bits a = resized(cell.inputs.at("A"), width, cell.a_signed);
  Term word =
      is_left ? read(a, Reading::congruent) : exact(a, cell.type == "$sshr" && cell.a_signed);
  int distance = 1;
  for (const Bit& line : cell.inputs.at("B")) {
    if (const Term is_set = bit(line); !is_set.is_false()) {
      const Term moved =
          is_left ? words_.shift_left(word, distance) : words_.shift_right(word, distance);
      word = words_.choose(is_set, moved, word);
    }
    distance = std::min(2 * distance, width);
  }
  return word;
}

// The bits of A from a variable index up.
Terms Lifter::lift_selection(const Cell& cell) {
  const Bits& a = cell.inputs.at("A");
  const Term index = exact(cell.inputs.at("B"), cell.b_signed);
  Terms bits;
  for (int i = 0; i < cell.width; ++i) {
    Terms ways;
    for (int from = 0; from < std::ssize(a); ++from) {
      ways.push_back(conjunction({equal(index, theory::number(from - i)), bit(a[from])}));
    }
    bits.push_back(disjunction(ways));
  }
  return bits;
}

// An arm that is never selected is not read, so a reset can cut off all the logic behind it.
Lifter::Value Lifter::lift_mux(const Cell& cell) {
  const Bits& lines = cell.inputs.at("S");
  const auto data = [&](const Bits& bits) {
    return cell.width == 1 ? bit(bits[0]) : read(bits, Reading::congruent);
  };
  std::size_t count = 0;
  while (count < lines.size() && !bit(lines[count]).is_true()) ++count;
  Term result = data(count < lines.size() ? arm(cell, count) : cell.inputs.at("A"));
  for (std::size_t i = count; i-- > 0;) {
    const Term selected = bit(lines[i]);
    if (selected.is_false()) continue;
    const Term then = data(arm(cell, i));
    result = cell.width == 1 ? theory::ite(selected, then, result)
                             : words_.choose(selected, then, result);
  }
  return cell.width == 1 ? Value{.bits = {result}} : Value{.word = result};
}

Term Lifter::undefined_mux(const Cell& cell) {
  const Bits& lines = cell.inputs.at("S");
  Terms causes{undefined(lines)};
  Term is_taken = theory::truth(false);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Term selected = bit(lines[i]);
    if (selected.is_false()) continue;
    const Term clashes =
        is_taken.is_true() ? is_taken : disjunction({is_taken, undefined(arm(cell, i))});
    causes.push_back(conjunction({selected, clashes}));
    is_taken = disjunction({is_taken, selected});
  }
  if (!is_taken.is_true()) {
    causes.push_back(conjunction({negation(is_taken), undefined(cell.inputs.at("A"))}));
  }
  return disjunction(causes);
}

Term Lifter::undefined_output(const Cell& cell) {
  if (is_one_of(cell, {"$mux", "$pmux"})) return undefined_mux(cell);
  const bool is_gate = is_one_of(cell, {"$logic_and", "$logic_or"}) ||
                       (is_one_of(cell, {"$and", "$or"}) && cell.width == 1);
  Terms causes;
  for (const auto& [pin, bits] : cell.inputs) causes.push_back(undefined(bits));
  if (cell.type == "$shiftx") {
    const Term index = exact(cell.inputs.at("B"), cell.b_signed);
    const Term last = theory::number(std::ssize(cell.inputs.at("A")) - cell.width);
    causes.push_back(disjunction({less(index, theory::number(0)), less(last, index)}));
  }
  Terms conditions{disjunction(causes)};
  if (!is_gate || conditions[0].is_false()) return conditions[0];
  // A defined 0 decides an and, and a defined 1 decides an or.
  for (const auto& [pin, bits] : cell.inputs) {
    const Term is_true = is_one_of(cell, {"$and", "$or"}) ? bit(bits[0]) : any_set(bits);
    const bool is_and = is_one_of(cell, {"$and", "$logic_and"});
    conditions.push_back(disjunction({undefined(bits), is_and ? is_true : negation(is_true)}));
  }
  return conjunction(conditions);
}

}  // namespace stator::netlist
