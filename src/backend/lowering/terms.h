// From terms to words and gates.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "backend/circuit/builder.h"
#include "backend/lowering/ranges.h"
#include "backend/lowering/rewrite.h"
#include "backend/lowering/sharing.h"

namespace stator::lowering {

// The term as text, or nothing if that is too long for a line or names the controller's wires.
std::string comment_for(theory::Term term);

class TermLowering {
 public:
  // Builds the variables, and any other term that needs special care. Nothing for the rest.
  using Special = std::function<std::optional<circuit::NodeId>(theory::Term term)>;

  // `roots` are all the terms that it will be asked for.
  TermLowering(circuit::Builder& builder, RangeProver& prover, const theory::Terms& roots,
               Names names, Special special);

  // A node that equals the term in every step until a fault.
  circuit::NodeId operator()(theory::Term term);

 private:
  circuit::NodeId build(theory::Term term);
  circuit::NodeId narrowest(theory::Term term);
  circuit::NodeId build_sum(theory::Linear form, const circuit::Interval& range);
  circuit::NodeId build_comparison(theory::Term comparison);
  circuit::NodeId build_choice(theory::Term choice);
  std::optional<circuit::NodeId> build_capped_quotient(theory::Term least);
  circuit::NodeId build_magnitude(theory::Term argument);
  circuit::NodeId build_division(theory::Term division);
  circuit::NodeId build_remainder(theory::Term remainder);
  circuit::NodeId describe(circuit::NodeId node, theory::Term term);

  circuit::Builder& builder_;
  RangeProver& prover_;
  Sharing sharing_;
  Names names_;
  Special special_;
  std::unordered_map<theory::Term, circuit::NodeId> nodes_;
};

}  // namespace stator::lowering
