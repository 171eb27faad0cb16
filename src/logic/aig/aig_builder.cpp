#include "logic/aig/aig_builder.h"

#include <utility>

namespace stator::game {
namespace {

std::uint64_t gate_key(const Aig::Gate& gate) {
  return std::uint64_t{gate.left} << 32 | gate.right;
}

}  // namespace

AigBuilder::Literal AigBuilder::both(Literal a, Literal b) {
  if (a < b) std::swap(a, b);
  if (b == 0 || a == (b ^ 1)) return 0;
  if (b == 1 || a == b) return a;
  const auto [entry, is_new] =
      known_.emplace(gate_key({a, b}), aig_.gate_literal(aig_.gates.size()));
  if (is_new) aig_.gates.push_back({a, b});
  return entry->second;
}

AigBuilder::Literal AigBuilder::choose(Literal condition, Literal then, Literal otherwise) {
  if (then == otherwise) return then;
  if (then == 1) return either(condition, otherwise);
  if (otherwise == 1) return either(condition ^ 1, then);
  const Literal taken = both(condition, then);
  return either(taken, both(condition ^ 1, otherwise));
}

void AigBuilder::copy_gates(const Aig& source, std::vector<Literal>& nodes) {
  for (const Aig::Gate& gate : source.gates) {
    nodes.push_back(both(map_literal(nodes, gate.left), map_literal(nodes, gate.right)));
  }
}

void AigBuilder::truncate(std::size_t count) {
  for (; aig_.gates.size() > count; aig_.gates.pop_back())
    known_.erase(gate_key(aig_.gates.back()));
}

}  // namespace stator::game
