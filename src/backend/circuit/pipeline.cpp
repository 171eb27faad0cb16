#include "backend/circuit/pipeline.h"

#include <algorithm>
#include <numeric>

#include "backend/circuit/schedule.h"
#include "backend/circuit/split.h"
#include "backend/circuit/trim.h"

namespace stator::circuit {
namespace {

// Halving an operation costs cells, so it has to shorten the period to this many percent.
constexpr int worthwhile_period = 85;
// One halving may only pay after the next.
constexpr int most_idle_splits = 2;

// Copies a circuit stage by stage, with a chain of registers after each value that is read later.
class Retimer {
 public:
  Retimer(const Circuit& circuit, const Schedule& schedule)
      : source_(circuit),
        stages_(schedule.stages),
        horizon_(schedule.horizon),
        copies_(circuit.nodes.size()) {}

  Circuit retime(int latency) {
    std::vector<NodeId> order(stages_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](NodeId a, NodeId b) { return stages_[a] < stages_[b]; });
    for (const NodeId id : order) {
      Node node = source_.nodes[id];
      node.stage = stages_[id];
      for (NodeId& arg : node.args) arg = at_stage(arg, node.stage);
      copies_[id] = {append(std::move(node))};
    }
    for (const Register& reg : source_.registers) {
      const int stage = stages_[reg.value];
      const Register copy{at_stage(reg.value, stage), at_stage(reg.next, stage),
                          at_stage(reg.enable, stage), reg.initial};
      result_.registers.push_back(copy);
    }
    for (const Port& port : source_.ports) {
      const int stage = port.role == spec::Role::output ? latency : 0;
      result_.ports.push_back({port.name, port.role, at_stage(port.node, stage)});
    }
    result_.step_done = at_stage(source_.step_done, latency);
    result_.env_fault = at_stage(source_.env_fault, latency);
    result_.finished = at_stage(source_.finished, latency);
    return std::move(result_);
  }

 private:
  NodeId append(Node node) {
    result_.nodes.push_back(std::move(node));
    return static_cast<NodeId>(result_.nodes.size()) - 1;
  }

  NodeId at_stage(NodeId id, int stage) {
    if (id == no_node) return id;
    const Node& node = source_.nodes[id];
    std::vector<NodeId>& chain = copies_[id];
    if (node.op == Op::constant) return chain[0];
    for (int next = stages_[id] + static_cast<int>(chain.size()); next <= stage; ++next) {
      chain.push_back(is_free_in(node, next) ? rewire(node, next)
                                             : delay(chain.back(), next, node.op == Op::step));
    }
    return chain[stage - stages_[id]];
  }

  // Wiring needs no register of its own in a stage that has its arguments anyway.
  bool is_free_in(const Node& node, int stage) const {
    return is_wiring(node.op) && std::all_of(node.args.begin(), node.args.end(), [&](NodeId arg) {
             return source_.nodes[arg].op == Op::constant || horizon_[arg] >= stage;
           });
  }

  NodeId rewire(Node node, int stage) {
    for (NodeId& arg : node.args) arg = at_stage(arg, stage);
    node.stage = stage;
    node.name.clear();
    node.comment.clear();
    return append(std::move(node));
  }

  NodeId delay(NodeId earlier, int stage, bool is_step) {
    const Node& node = result_.nodes[earlier];
    Register reg{.next = earlier};
    if (is_step) reg.initial = 0;
    reg.value = append({.op = Op::state,
                        .width = node.width,
                        .is_signed = node.is_signed,
                        .lo = node.lo,
                        .hi = node.hi,
                        .part = node.part,
                        .stage = stage});
    result_.registers.push_back(reg);
    return reg.value;
  }

  const Circuit& source_;
  const std::vector<int>& stages_;
  const std::vector<int>& horizon_;
  std::vector<std::vector<NodeId>> copies_;  // of each node, in its own stage and the later ones
  Circuit result_;
};

void split_bottlenecks(Circuit& circuit, Schedule& plan, int latency) {
  Circuit trial = circuit;
  Schedule trial_plan = plan;
  for (int idle = 0; idle < most_idle_splits && split(trial, trial_plan.bottlenecks); ++idle) {
    trial_plan = schedule(trial, latency);
    if (100 * trial_plan.period > worthwhile_period * plan.period) continue;
    circuit = trial;
    plan = trial_plan;
    idle = -1;
  }
}

}  // namespace

Pipeline pipeline(Circuit circuit, int latency) {
  if (latency == 0) return {std::move(circuit), {}};
  Schedule plan = schedule(circuit, latency);
  split_bottlenecks(circuit, plan, latency);
  Pipeline result{Retimer(circuit, plan).retime(latency), {}};
  trim(result.circuit);
  for (const NodeId id : plan.slowest_loop) {
    const Node& node = circuit.nodes[id];
    if (node.op == Op::state) result.slowest_loop.push_back(node.name);
  }
  return result;
}

}  // namespace stator::circuit
