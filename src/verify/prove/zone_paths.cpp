#include "verify/prove/zone_paths.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace stator::prove {
namespace {

constexpr std::size_t most_checked_rounds = 8;

// Walks backwards from the alarm, and notes each step.
class Backtracker {
 public:
  Backtracker(ZoneGraph& graph, const ZoneTree& tree)
      : graph_(graph), state_(one_of(tree.back().move.to.states & graph.bad())) {}

  const bdd& state() const { return state_; }
  void jump_to(const bdd& state) { state_ = state; }
  std::vector<ControlStep>& steps() { return steps_; }  // the last comes first

  // To one of the states `from`, which the move must lead to the present state.
  void step_back(const bdd& from, const Move& move) {
    const std::tuple key(from.id(), move.label.id(), state_.id());
    if (!known_.contains(key)) {
      Graph& control = graph_.control();
      const bdd start = control.one_state(control.predecessors(state_ & move.label) & from);
      known_[key] = {{start, control.successors(start) & state_}, {from, state_}};
    }
    steps_.push_back(known_[key].step);
    state_ = bdd_exist(steps_.back().first, graph_.selector_variables());
  }

 private:
  struct Known {
    ControlStep step;
    std::vector<bdd> pinned;  // so that the key's numbers are not given to other diagrams
  };

  bdd one_of(const bdd& states) const {
    return bdd_exist(graph_.control().one_state(states), graph_.selector_variables());
  }

  ZoneGraph& graph_;
  bdd state_;
  std::vector<ControlStep> steps_;
  std::map<std::tuple<int, int, int>, Known> known_;
};

Zone least_point(Zone zone) {
  for (int i = 1; i < zone.size(); ++i) zone.constrain(i, 0, -zone.bound(0, i));
  return zone;
}

// A point of `zone` from which the move may lead to `point`.
std::optional<Zone> point_before(const Zone& point, const Move& move, Zone zone) {
  if (!zone.intersect(move.guard)) return std::nullopt;
  for (int i = 1; i < zone.size(); ++i) {
    const auto& [source, offset] = move.updates[i];
    const Bound value = point.bound(i, 0);
    if (source == 0 && (value < offset.lo || value > offset.hi)) return std::nullopt;
    if (source == 0) continue;
    if (!zone.constrain(source, 0, value - offset.lo)) return std::nullopt;
    if (!zone.constrain(0, source, offset.hi - value)) return std::nullopt;
  }
  return least_point(zone);
}

}  // namespace

std::vector<ControlStep> steps_behind_alarm(ZoneGraph& graph, const ZoneTree& tree) {
  Backtracker walker(graph, tree);
  for (const ZoneNode* node = &tree.back(); node->parent >= 0; node = &tree[node->parent]) {
    const bdd state = walker.state();
    if (node->cycle_start >= 0) {
      const ZonePath cycle = path_from(tree, node->cycle_start, *node);
      std::vector<bdd> sets{node->on_cycle};
      for (const ZoneNode* each : cycle) {
        sets.push_back(graph.successors(sets.back(), each->move.label));
      }
      std::set<int> seen;
      while (seen.insert(walker.state().id()).second && seen.size() <= most_checked_rounds) {
        for (std::size_t i = cycle.size(); i-- > 0;) walker.step_back(sets[i], cycle[i]->move);
      }
      walker.jump_to(state);
    }
    walker.step_back(tree[node->parent].move.to.states, node->move);
  }
  return std::move(walker.steps());
}

std::optional<std::vector<ControlStep>> run_to_alarm(ZoneGraph& graph, const ZoneTree& tree,
                                                     std::size_t most_steps) {
  Backtracker walker(graph, tree);
  Zone point = least_point(tree.back().move.to.zone);
  for (const ZoneNode* node = &tree.back(); node->parent >= 0;) {
    if (walker.steps().size() == most_steps) return std::nullopt;
    const Region& above = tree[node->parent].move.to;
    if (const std::optional<Zone> before = point_before(point, node->move, above.zone)) {
      point = *before;
      walker.step_back(above.states, node->move);
      node = &tree[node->parent];
      continue;
    }
    const std::optional<Zone> looped = point_before(point, node->move, node->move.to.zone);
    if (!looped || node->cycle_start != node->parent) return std::nullopt;
    point = *looped;
    walker.step_back(node->on_cycle, node->move);
  }
  std::reverse(walker.steps().begin(), walker.steps().end());
  return std::move(walker.steps());
}

}  // namespace stator::prove
