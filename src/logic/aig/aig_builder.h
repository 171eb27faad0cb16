// Builds an Aig gate by gate, folding constants and sharing equal gates.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "logic/aig/aig.h"

namespace stator::game {

class AigBuilder {
 public:
  using Literal = Aig::Literal;

  // `aig` has all of its inputs and latches already, and outlives the builder.
  explicit AigBuilder(Aig& aig) : aig_(aig) {}

  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return both(a ^ 1, b ^ 1) ^ 1; }
  Literal choose(Literal condition, Literal then, Literal otherwise);

  // Copies the gates of `source`. `nodes` gives the literals here of its constant, inputs and
  // latches, and is extended by those of its gates.
  void copy_gates(const Aig& source, std::vector<Literal>& nodes);

  // Takes back the gates after the first `count`.
  void truncate(std::size_t count);

 private:
  Aig& aig_;
  std::unordered_map<std::uint64_t, Literal> known_;
};

// The image of `literal` under a map from nodes to literals.
inline Aig::Literal map_literal(const std::vector<Aig::Literal>& nodes, Aig::Literal literal) {
  return nodes[literal / 2] ^ (literal & 1);
}

}  // namespace stator::game
