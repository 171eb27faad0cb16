// Structural operations on and-inverter graphs. aiger.cpp has the file format, and abc.cpp the
// optimiser.
#include "logic/aig/aig.h"

#include <map>

#include "logic/aig/aig_builder.h"

namespace stator::game {
namespace {

// Marks the nodes that `roots` read, through latches too if asked.
std::vector<bool> cone_of(const Aig& aig, std::vector<Aig::Literal> roots, bool through_latches) {
  const std::size_t first_latch = aig.latch_literal(0) / 2;
  const std::size_t first_gate = aig.gate_literal(0) / 2;
  std::vector<bool> marked(first_gate + aig.gates.size());
  while (!roots.empty()) {
    const std::size_t node = roots.back() / 2;
    roots.pop_back();
    if (marked[node]) continue;
    marked[node] = true;
    if (node >= first_gate) {
      roots.push_back(aig.gates[node - first_gate].left);
      roots.push_back(aig.gates[node - first_gate].right);
    } else if (node >= first_latch && through_latches) {
      roots.push_back(aig.latches[node - first_latch].next);
    }
  }
  return marked;
}

Aig combine(const std::vector<Aig>& parts, bool read_outputs) {
  Aig whole;
  std::map<std::string, Aig::Literal> sources;
  for (const Aig& part : parts) {
    for (const std::string& name : part.inputs) {
      if (sources.emplace(name, Aig::input_literal(whole.inputs.size())).second) {
        whole.inputs.push_back(name);
      }
    }
    for (const Aig::Output& output : part.outputs) {
      if (read_outputs) sources.emplace(output.name, 0);
    }
    whole.latches.insert(whole.latches.end(), part.latches.begin(), part.latches.end());
  }
  AigBuilder builder(whole);
  std::size_t first_latch = 0;
  for (const Aig& part : parts) {
    std::vector<Aig::Literal> nodes{0};
    for (const std::string& name : part.inputs) nodes.push_back(sources.at(name));
    for (std::size_t i = 0; i < part.latches.size(); ++i) {
      nodes.push_back(whole.latch_literal(first_latch + i));
    }
    builder.copy_gates(part, nodes);
    for (const Aig::Latch& latch : part.latches) {
      whole.latches[first_latch++].next = map_literal(nodes, latch.next);
    }
    for (const Aig::Output& output : part.outputs) {
      whole.outputs.push_back({output.name, map_literal(nodes, output.value)});
      if (read_outputs) sources[output.name] = whole.outputs.back().value;
    }
  }
  return whole;
}

}  // namespace

Aig merge(const std::vector<Aig>& parts) { return combine(parts, false); }

Aig chain(const std::vector<Aig>& parts) { return combine(parts, true); }

Aig with_outputs(Aig aig, const std::vector<std::string>& names) {
  std::map<std::string, Aig::Literal> values;
  for (const Aig::Output& output : aig.outputs) values[output.name] = output.value;
  aig.outputs.clear();
  for (const std::string& name : names) aig.outputs.push_back({name, values[name]});
  return aig;
}

Aig sweep(const Aig& aig) {
  std::vector<Aig::Literal> roots;
  for (const Aig::Output& output : aig.outputs) roots.push_back(output.value);
  const std::vector<bool> needed = cone_of(aig, roots, true);

  Aig swept{aig.inputs, {}, {}, aig.outputs};
  std::vector<Aig::Literal> nodes{0};
  for (std::size_t i = 0; i < aig.inputs.size(); ++i) nodes.push_back(Aig::input_literal(i));
  for (const Aig::Latch& latch : aig.latches) {
    const bool keep = needed[nodes.size()];
    nodes.push_back(keep ? swept.latch_literal(swept.latches.size()) : 0);
    if (keep) swept.latches.push_back(latch);
  }
  AigBuilder builder(swept);
  for (const Aig::Gate& gate : aig.gates) {
    const bool keep = needed[nodes.size()];
    nodes.push_back(
        keep ? builder.both(map_literal(nodes, gate.left), map_literal(nodes, gate.right)) : 0);
  }
  for (Aig::Latch& latch : swept.latches) latch.next = map_literal(nodes, latch.next);
  for (Aig::Output& output : swept.outputs) output.value = map_literal(nodes, output.value);
  return swept;
}

std::vector<std::vector<bool>> inputs_read(const Aig& aig) {
  std::vector<std::vector<bool>> read;
  for (const Aig::Output& output : aig.outputs) {
    const std::vector<bool> cone = cone_of(aig, {output.value}, false);
    read.emplace_back(cone.begin() + 1, cone.begin() + 1 + aig.inputs.size());
  }
  return read;
}

}  // namespace stator::game
