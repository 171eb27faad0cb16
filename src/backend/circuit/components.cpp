#include "backend/circuit/components.h"

#include <algorithm>

namespace stator::circuit {

Sources sources_of(const Circuit& circuit) {
  Sources sources;
  for (const Node& node : circuit.nodes) sources.push_back(node.args);
  for (const Register& reg : circuit.registers) sources[reg.value] = {reg.next};
  return sources;
}

// Tarjan's algorithm, without recursion.
std::vector<Component> components_of(const Sources& sources) {
  const auto count = static_cast<NodeId>(sources.size());
  const int done = count + 1;
  std::vector<int> order(count), low(count);
  std::vector<NodeId> open;
  std::vector<std::pair<NodeId, std::size_t>> path;
  std::vector<Component> components;
  int visited = 0;
  const auto enter = [&](NodeId id) {
    order[id] = low[id] = ++visited;
    open.push_back(id);
    path.emplace_back(id, 0);
  };
  for (NodeId root = 0; root < count; ++root) {
    if (order[root] == 0) enter(root);
    while (!path.empty()) {
      const NodeId id = path.back().first;
      if (std::size_t& next = path.back().second; next < sources[id].size()) {
        const NodeId source = sources[id][next];
        if (order[source] == 0) {
          enter(source);
        } else {
          low[id] = std::min(low[id], low[source]);
          ++next;
        }
        continue;
      }
      path.pop_back();
      if (low[id] != order[id]) continue;
      Component& component = components.emplace_back();
      for (; low[id] != done; open.pop_back()) {
        component.push_back(open.back());
        low[open.back()] = done;
      }
      std::sort(component.begin(), component.end());
    }
  }
  return components;
}

}  // namespace stator::circuit
