// The Boolean controller's and-inverter graph as gates that a person would write: `or` for an `and`
// of two negations, and a mux or an exclusive or for the three gates that make one.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "backend/circuit/builder.h"
#include "logic/aig/aig.h"

namespace stator::lowering {

class GateLowering {
 public:
  using Literal = game::Aig::Literal;
  using Inputs = std::function<circuit::NodeId(std::size_t index)>;

  // `inputs` is asked for an input when a gate first needs it, and may itself ask for literals.
  GateLowering(circuit::Builder& builder, const game::Aig& aig, Inputs inputs);

  // Adds the latches to the circuit, and returns them in the graph's order.
  std::vector<circuit::NodeId> declare_latches();

  circuit::NodeId operator()(Literal root);

 private:
  // The gate is the negation of `select ? then : otherwise`.
  struct Mux {
    Literal select = 0, then = 0, otherwise = 0;
  };

  const game::Aig::Gate& gate(std::size_t node) const { return aig_.gates[node - first_gate_]; }
  std::optional<Mux> as_mux(std::size_t node) const;
  std::vector<Literal> operands(std::size_t node) const;
  circuit::NodeId known(Literal literal);
  circuit::NodeId build(std::size_t node);

  circuit::Builder& builder_;
  const game::Aig& aig_;
  Inputs inputs_;
  std::size_t first_gate_;
  std::vector<circuit::NodeId> nodes_;  // for each node of the graph
  std::vector<int> readers_;
};

}  // namespace stator::lowering
