#include "backend/circuit/schedule.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "backend/circuit/components.h"

namespace stator::circuit {
namespace {

// A carry chain takes about one unit for each bit.
int delay_of(const Node& node, const std::vector<Node>& nodes) {
  const auto log2 = [](std::size_t count) { return static_cast<int>(std::bit_width(count - 1)); };
  int widest = 0;
  for (const NodeId arg : node.args) widest = std::max(widest, nodes[arg].width);
  switch (node.op) {
    case Op::and_:
    case Op::or_:
    case Op::xor_: return 4 * log2(node.args.size());
    case Op::mux: return node.width == 1 ? 8 : 12;
    case Op::equal: return 5 * log2(2 * widest);
    case Op::less: return widest <= 4 ? 10 : 20 + widest;
    case Op::add: return 12 + node.width;
    case Op::subtract: return (nodes[node.args[1]].op == Op::constant ? 12 : 20) + node.width;
    case Op::multiply: return 18 * log2(widest) + 12 + node.width;
    default: return 0;
  }
}

class Scheduler {
 public:
  explicit Scheduler(const Circuit& circuit)
      : circuit_(circuit),
        nodes_(circuit.nodes),
        sources_(sources_of(circuit)),
        components_(components_of(sources_)),
        is_control_(nodes_.size()) {
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      delays_.push_back(delay_of(nodes_[id], nodes_));
      for (const NodeId arg : nodes_[id].args) {
        if (is_control_[arg] || nodes_[arg].op == Op::step) is_control_[id] = true;
      }
    }
  }

  Schedule run(int latency) {
    int lo = 1, hi = std::accumulate(delays_.begin(), delays_.end(), 1);
    while (lo < hi) {
      const int period = lo + (hi - lo) / 2;
      if (pack(period, latency)) {
        hi = period;
      } else {
        lo = period + 1;
      }
    }
    pack(hi, latency);
    Schedule result{.period = *std::max_element(arrivals_.begin(), arrivals_.end())};
    for (const Component& component : components_) {
      const bool is_slow = 3 * delays_[component[0]] > 2 * result.period;
      if (component.size() == 1 && is_slow) result.bottlenecks.push_back(component[0]);
    }
    if (const Component* loop = slowest_loop()) result.slowest_loop = *loop;
    postpone(result.period, latency);
    result.stages = stages_;
    result.horizon = horizon(latency);
    return result;
  }

 private:
  // The loop that takes longer than any path outside the loops, if one does.
  const Component* slowest_loop() const {
    const Component* slowest = nullptr;
    int longest_loop = 0, longest_other = 0;
    for (const Component& component : components_) {
      int longest = 0;
      for (const NodeId id : component) longest = std::max(longest, arrivals_[id]);
      if (component.size() == 1 && delays_[component[0]] > 0) {
        longest_other = std::max(longest_other, longest);
      } else if (component.size() > 1 && longest > longest_loop && !is_control(component)) {
        longest_loop = longest;
        slowest = &component;
      }
    }
    return longest_loop > longest_other ? slowest : nullptr;
  }

  // Logic that reads `step` goes last, so that only the step bits themselves need a reset.
  bool is_control(const Component& component) const {
    return std::any_of(component.begin(), component.end(),
                       [&](NodeId id) { return is_control_[id]; });
  }

  // Returns the time at which its slowest operation ends.
  int place(const Component& component, int stage) {
    for (const NodeId id : component) stages_[id] = stage;
    int end = 0;
    for (const NodeId id : component) {
      int start = 0;
      for (const NodeId arg : nodes_[id].args) {
        if (stages_[arg] == stage) start = std::max(start, arrivals_[arg]);
      }
      arrivals_[id] = start + delays_[id];
      if (delays_[id] > 0) end = std::max(end, arrivals_[id]);
    }
    return end;
  }

  // Places everything as early as it fits. What exceeds the period even alone starts a stage.
  bool pack(int period, int latency) {
    stages_.assign(nodes_.size(), 0);
    arrivals_.assign(nodes_.size(), 0);
    for (const Component& component : components_) {
      if (is_control(component)) {
        place(component, latency);
        continue;
      }
      int stage = 0;
      for (const NodeId id : component) {
        for (const NodeId source : sources_[id]) stage = std::max(stage, stages_[source]);
      }
      const int end = place(component, stage);
      if (end <= period) continue;
      if (place(component, stage + 1) == end) {
        place(component, stage);
      } else if (stage == latency) {
        return false;
      }
    }
    return true;
  }

  std::vector<int> horizon(int latency) const {
    std::vector<int> last = stages_;
    for (std::size_t id = 0; id < nodes_.size(); ++id) {
      for (const NodeId source : sources_[id]) last[source] = std::max(last[source], stages_[id]);
    }
    for (const NodeId id : outputs_of(circuit_)) last[id] = latency;
    return last;
  }

  // Whether delaying an operation's arguments past its stage costs less than delaying its result.
  bool saves_registers(NodeId id, const std::vector<int>& last) const {
    int bits = 0;
    for (const NodeId arg : nodes_[id].args) {
      if (nodes_[arg].op != Op::constant && last[arg] <= stages_[id]) bits += nodes_[arg].width;
    }
    return bits < nodes_[id].width;
  }

  // Readers come first, so for each operation it is known in which stage it is first needed, and
  // how long that stage goes on after it.
  void postpone(int period, int latency) {
    std::vector<int> last = horizon(latency);
    std::vector<int> needed(nodes_.size(), latency), after(nodes_.size());
    for (auto component = components_.rbegin(); component != components_.rend(); ++component) {
      const bool is_loop = component->size() > 1;
      for (const NodeId id : *component) {
        const auto tail = [&](int stage) {
          return is_loop ? period : delays_[id] + (stage == needed[id] ? after[id] : 0);
        };
        int& stage = stages_[id];
        while (!is_loop && !is_leaf(nodes_[id].op) && stage < needed[id] &&
               tail(stage + 1) <= period && saves_registers(id, last)) {
          ++stage;
          for (const NodeId arg : nodes_[id].args) last[arg] = std::max(last[arg], stage);
        }
        for (const NodeId source : sources_[id]) {
          if (stage < needed[source]) after[source] = 0;
          needed[source] = std::min(needed[source], stage);
          if (stage == needed[source]) after[source] = std::max(after[source], tail(stage));
        }
      }
    }
  }

  const Circuit& circuit_;
  const std::vector<Node>& nodes_;
  Sources sources_;
  std::vector<Component> components_;
  std::vector<bool> is_control_;
  std::vector<int> delays_, stages_, arrivals_;
};

}  // namespace

Schedule schedule(const Circuit& circuit, int latency) { return Scheduler(circuit).run(latency); }

}  // namespace stator::circuit
