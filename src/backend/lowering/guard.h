// Keeps outputs inside their types after a fault. Widths come from ranges that a fault breaks, so
// the question is asked of the circuit itself, with every word wrapping as it does in hardware.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "backend/circuit/builder.h"
#include "backend/circuit/design.h"
#include "backend/lowering/ranges.h"

namespace stator::lowering {

// A term that is another one held between constants. A missing end is not clamped.
struct Clamp {
  theory::Term value;
  std::optional<Integer> lo, hi;
};

// If the term is a `min` or a `max` with an end of `range`, or both.
std::optional<Clamp> as_clamp(theory::Term term, const circuit::Interval& range);

// A word, and the range that it keeps to even after a fault.
struct Bounded {
  circuit::NodeId node = circuit::no_node;
  circuit::Interval range;
};

// Builds a clamp of `word` that relies on no promise about it, and so needs no guard after it.
Bounded saturate(circuit::Builder& builder, circuit::NodeId word, const Clamp& clamp);

class Guard {
 public:
  // `suspects` are the inputs and registers that may hold a value outside their range.
  Guard(circuit::Builder& builder, const std::vector<circuit::Register>& registers,
        std::vector<circuit::NodeId> suspects, const std::vector<Bounded>& bounded);

  // The node for an output port: the low bits of `value`, and if a fault could take those out of
  // its type, with logic that brings them back.
  circuit::NodeId port(circuit::NodeId value, const circuit::DesignPort& port);

 private:
  theory::Term lift(circuit::NodeId id);

  circuit::Builder& builder_;
  RangeProver prover_;
  std::vector<bool> is_tainted_;
  std::unordered_map<circuit::NodeId, theory::Term> terms_;
};

}  // namespace stator::lowering
