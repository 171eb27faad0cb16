// From decision diagrams to gates. Each function is first freed of the variables that it can do
// without, sparing the latches that are already paid for. It then becomes the smallest of a
// multiplexer network and the factored covers of itself and of its complement.
#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "logic/aig/aig_builder.h"
#include "logic/bdd/diagrams.h"
#include "support/diagnostic.h"
#include "synth/game/interval.h"

namespace stator::game {
namespace {

class GateWriter {
 public:
  using Literal = Aig::Literal;

  explicit GateWriter(Aig& aig) : aig_(aig), builder_(aig) {}

  void bind(int variable, Literal literal) { literals_[variable] = literal; }

  // Some function within `target`, as `function` is.
  Literal write(const bdd& function, const Interval& target) {
    constexpr int most_cubes = 400;
    const std::size_t before = aig_.gates.size();
    std::size_t best_cost = multiplexer_cost(function);
    std::optional<Cover> best;
    bool inverted = false;
    for (const bool invert : {false, true}) {
      const auto cover = irredundant_cover(invert ? Interval{target.off, target.on} : target,
                                           std::min<std::size_t>(most_cubes, 2 * best_cost));
      if (!cover) continue;
      factor(cover->cubes);
      if (aig_.gates.size() - before < best_cost) {
        best_cost = aig_.gates.size() - before;
        best = cover;
        inverted = invert;
      }
      builder_.truncate(before);
    }
    if (!best) return multiplex(function, nodes_);
    return factor(best->cubes) ^ (inverted ? 1 : 0);
  }

 private:
  // Holds each diagram, so that its number stays its own.
  using Nodes = std::unordered_map<int, std::pair<bdd, Literal>>;

  Literal literal_for(int variable) const {
    ensure(literals_.contains(variable), "a machine reads a variable that it does not declare");
    return literals_.at(variable);
  }

  std::size_t multiplexer_cost(const bdd& function) {
    const std::size_t before = aig_.gates.size();
    Nodes trial;
    multiplex(function, trial);
    const std::size_t cost = aig_.gates.size() - before;
    builder_.truncate(before);
    return cost;
  }

  Literal multiplex(const bdd& f, Nodes& nodes) {
    if (is_constant(f)) return is_true(f) ? 1 : 0;
    if (const auto known = nodes.find(f.id()); known != nodes.end()) return known->second.second;
    const Literal test = literal_for(bdd_var(f));
    const Literal high = multiplex(bdd_high(f), nodes);
    const Literal low = multiplex(bdd_low(f), nodes);
    Literal result = 0;
    if (high != 1 && implies(bdd_low(f), bdd_high(f))) {
      result = builder_.either(low, builder_.both(test, high));
    } else if (low != 1 && implies(bdd_high(f), bdd_low(f))) {
      result = builder_.either(high, builder_.both(test ^ 1, low));
    } else {
      result = builder_.choose(test, high, low);
    }
    const bdd complement = !f;
    nodes[f.id()] = {f, result};
    nodes[complement.id()] = {complement, result ^ 1};
    return result;
  }

  // Divides by the most frequent literal, again and again.
  Literal factor(const std::vector<Cube>& cubes) {
    std::map<int, int> counts;
    for (const Cube& cube : cubes) {
      if (cube.empty()) return 1;
      for (const int literal : cube) ++counts[literal];
    }
    if (cubes.empty()) return 0;
    const int divisor = std::max_element(counts.begin(), counts.end(), [](auto a, auto b) {
                          return a.second < b.second;
                        })->first;
    std::vector<Cube> quotient;
    std::vector<Cube> rest;
    for (Cube cube : cubes) (std::erase(cube, divisor) > 0 ? quotient : rest).push_back(cube);
    const Literal divided =
        builder_.both(literal_for(divisor / 2) ^ (divisor & 1), factor(quotient));
    return builder_.either(divided, factor(rest));
  }

  Aig& aig_;
  AigBuilder builder_;
  std::unordered_map<int, Literal> literals_;
  Nodes nodes_;
};

// Simplifies the functions that the outputs need, and no others.
class ConeSimplifier {
 public:
  struct Simplified {
    Interval interval;
    bdd function;
  };

  explicit ConeSimplifier(const Machine& machine) : care_(machine.care) {
    for (const Latch& latch : machine.latches) definitions_[latch.variable] = latch.next;
    for (const Machine::Wire& wire : machine.wires) {
      definitions_[wire.variable] = wire.function;
      wires_.insert(wire.variable);
    }
    for (const Machine::Output& output : machine.outputs) {
      outputs.push_back(simplify(output.function));
    }
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      const int variable = queue_[i];
      needed[variable] = simplify(definitions_.at(variable));
    }
  }

  std::vector<Simplified> outputs;
  std::map<int, Simplified> needed;  // by the variable of a latch or wire

 private:
  Simplified simplify(const bdd& function) {
    std::vector<int> candidates = support_of(function);
    Simplified result{{function, !function}, function};
    // An output that names a wire stays that wire.
    if (candidates.size() != 1 || !wires_.contains(candidates[0])) {
      std::stable_partition(candidates.begin(), candidates.end(), [&](int variable) {
        return definitions_.contains(variable) && !needed.contains(variable);
      });
      result.interval = without_variables(interval_of(function, care_), candidates);
      result.function = small_function(result.interval);
      if (bdd_nodecount(function) < bdd_nodecount(result.function)) result.function = function;
      result.interval = interval_of(result.function, result.interval.on | result.interval.off);
    }
    for (const int variable : support_of(result.function)) {
      if (definitions_.contains(variable) && needed.emplace(variable, Simplified()).second) {
        queue_.push_back(variable);
      }
    }
    return result;
  }

  bdd care_;
  std::unordered_map<int, bdd> definitions_;
  std::set<int> wires_;
  std::vector<int> queue_;
};

}  // namespace

Aig to_aig(const Machine& machine) {
  const ConeSimplifier cone(machine);
  Aig aig;
  GateWriter writer(aig);
  for (const Machine::Input& input : machine.inputs) {
    writer.bind(input.variable, Aig::input_literal(aig.inputs.size()));
    aig.inputs.push_back(input.name);
  }
  std::vector<int> kept;
  for (const Latch& latch : machine.latches) {
    if (!cone.needed.contains(latch.variable)) continue;
    writer.bind(latch.variable, aig.latch_literal(kept.size()));
    kept.push_back(latch.variable);
  }
  aig.latches.resize(kept.size());

  const auto write = [&](const ConeSimplifier::Simplified& simplified) {
    return writer.write(simplified.function, simplified.interval);
  };
  for (const Machine::Wire& wire : machine.wires) {
    if (!cone.needed.contains(wire.variable)) continue;
    writer.bind(wire.variable, write(cone.needed.at(wire.variable)));
  }
  for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
    aig.outputs.push_back({machine.outputs[i].name, write(cone.outputs[i])});
  }
  for (std::size_t i = 0; i < kept.size(); ++i)
    aig.latches[i].next = write(cone.needed.at(kept[i]));
  return sweep(aig);
}

}  // namespace stator::game
