#include "verify/prove/enumeration.h"

#include <algorithm>
#include <array>
#include <bit>

#include "verify/prove/blaster.h"

namespace stator::prove {
namespace {

constexpr std::size_t most_leaves = 36;
constexpr std::size_t lane_bits = 9;
constexpr std::size_t words_per_node = (1U << lane_bits) / 64;

// The value of a node in each of the cases that are tried at once.
using Lanes = std::array<std::uint64_t, words_per_node>;

class Enumerator {
 public:
  Enumerator(const Gates& gates, Literal root)
      : nodes_(gates.nodes()), root_(root), values_(nodes_.size()) {
    std::vector<bool> is_read(nodes_.size());
    is_read[root / 2] = true;
    for (unsigned node = root / 2; node > 0; --node) {
      if (!is_read[node]) continue;
      (nodes_[node].is_leaf() ? leaves_ : gates_).push_back(node);
      is_read[nodes_[node].left / 2] = is_read[nodes_[node].right / 2] = true;
    }
    std::reverse(gates_.begin(), gates_.end());
    // The low bits change most often, since a divider reads them last.
    std::stable_sort(leaves_.begin(), leaves_.end(), [&](unsigned a, unsigned b) {
      return nodes_[a].significance < nodes_[b].significance;
    });
  }

  bool is_feasible() const { return leaves_.size() <= most_leaves; }

  // Stops at a case in which the root holds.
  bool find_case() {
    const std::size_t parallel = std::min(leaves_.size(), lane_bits);
    for (unsigned lane = 0; lane < 1U << lane_bits; ++lane) {
      for (std::size_t i = 0; i < parallel; ++i) {
        values_[leaves_[i]][lane / 64] |= std::uint64_t{lane >> i & 1U} << lane % 64;
      }
    }
    for (std::uint64_t count = 0; count >> (leaves_.size() - parallel) == 0; ++count) {
      for (std::size_t i = parallel; i < leaves_.size(); ++i) {
        values_[leaves_[i]].fill(mask(count >> (i - parallel)));
      }
      evaluate();
      for (std::size_t word = 0; word < words_per_node; ++word) {
        const std::uint64_t hits = values_[root_ / 2][word] ^ mask(root_);
        lane_ = 64 * word + std::countr_zero(hits);
        if (hits != 0) return true;
      }
    }
    return false;
  }

  bool holds(Literal leaf) const { return (values_[leaf / 2][lane_ / 64] >> lane_ % 64 & 1U) != 0; }

 private:
  static std::uint64_t mask(std::uint64_t lowest_bit) { return -(lowest_bit & 1U); }

  void evaluate() {
    for (const unsigned gate : gates_) {
      const Gates::Node& node = nodes_[gate];
      const Lanes& left = values_[node.left / 2];
      const Lanes& right = values_[node.right / 2];
      Lanes result;
#pragma GCC unroll 8
      for (std::size_t i = 0; i < words_per_node; ++i) {
        result[i] = (left[i] ^ mask(node.left)) & (right[i] ^ mask(node.right));
      }
      values_[gate] = result;
    }
  }

  const std::vector<Gates::Node>& nodes_;
  Literal root_;
  std::vector<Lanes> values_;
  std::vector<unsigned> leaves_, gates_;
  std::size_t lane_ = 0;
};

}  // namespace

std::optional<Finding> by_enumeration(const System& system) {
  if (!system.target) return std::nullopt;
  Blaster circuit(system, variables_of(system));
  const Literal target = circuit.formula(system.target);
  const Literal root = circuit.gates().both(target, circuit.constraint());
  Enumerator enumerator(circuit.gates(), root);
  if (!enumerator.is_feasible()) return std::nullopt;
  if (!enumerator.find_case()) return Finding{{}, "enumeration"};
  if (!system.registers.empty()) return std::nullopt;
  theory::Assignment step;
  for (const Term input : system.inputs) {
    step[input] = circuit.value(input, [&](Literal bit) { return enumerator.holds(bit); });
  }
  return Finding{Trace{{step}}, "enumeration"};
}

}  // namespace stator::prove
