// The logic of a netlist as terms over integers and Booleans. Every cell is either modelled exactly
// or refused with Status::unknown. An undefined bit is read as 0, and `undefined` tells when one
// matters, as a four-state simulator would but word by word.
#pragma once

#include <functional>
#include <vector>

#include "verify/netlist/comparisons.h"
#include "verify/netlist/intervals.h"
#include "verify/netlist/netlist.h"
#include "verify/netlist/words.h"

namespace stator::netlist {

// What an input or a register holds.
struct Leaf {
  Term value;  // a formula for one bit, or a number
  Term undefined = theory::truth(false);
};

class Lifter {
 public:
  // `leaves` is asked once for each input and register that is read, which it is given as bit 0.
  Lifter(const Netlist& netlist, Words& words, std::function<Leaf(const Bit&)> leaves);

  Term formula(const Bit& line) { return in_intervals_(joined_(bit(line))); }
  Term number(const Bits& bits, bool is_signed) {
    return in_intervals_(joined_(exact(bits, is_signed)));
  }
  Term undefined(const Bits& bits);

 private:
  enum class Reading { congruent, as_unsigned, as_signed };

  // The output of a cell, or an input, in whichever form it was made.
  struct Value {
    Term word;  // congruent to it
    theory::Terms bits;
    Term undefined;
    bool is_open = false;  // being lifted
  };

  const Value& value(const Bit& bit);
  Term bit(const Bit& bit);
  Term exact(const Bits& bits, bool is_signed);
  Term read(Bits bits, Reading reading);
  Term read_run(const Bits& run, Reading reading);
  Term any_set(const Bits& bits);
  Term all_set(const Bits& bits);

  Value lift(const Cell& cell);
  Term lift_test(const Cell& cell);
  Term lift_equality(const Cell& cell);
  Term lift_arithmetic(const Cell& cell);
  Term lift_division(const Cell& cell);
  Term lift_shift(const Cell& cell);
  theory::Terms lift_selection(const Cell& cell);
  Value lift_mux(const Cell& cell);
  theory::Terms lift_gates(const Cell& cell);
  Term undefined_output(const Cell& cell);
  Term undefined_mux(const Cell& cell);

  const Netlist& netlist_;
  Words& words_;
  std::function<Leaf(const Bit&)> leaves_;
  std::vector<Value> inputs_, cells_;
  ComparisonJoiner joined_;
  IntervalRewriter in_intervals_;
};

}  // namespace stator::netlist
