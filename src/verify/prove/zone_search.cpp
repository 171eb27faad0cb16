#include "verify/prove/zone_search.h"

#include <algorithm>

namespace stator::prove {
namespace {

constexpr int longest_cycle = 1024;
constexpr int most_tried_cycles = 8;  // for each node

// Whether the zones overlap, or have no gap between them.
bool are_adjacent(const Zone& a, const Zone& b) {
  for (int i = 0; i < a.size(); ++i) {
    for (int j = 0; j < a.size(); ++j) {
      if (a.bound(i, j) + b.bound(j, i) + 1 < 0) return false;
    }
  }
  return true;
}

std::optional<Zone> zone_after(const ZonePath& path, Zone zone) {
  for (const ZoneNode* node : path) {
    if (!zone.intersect(node->move.guard)) return std::nullopt;
    zone = zone.after(node->move.updates).relaxed(node->slacks);
  }
  return zone;
}

}  // namespace

ZonePath path_from(const ZoneTree& tree, int ancestor, const ZoneNode& last) {
  ZonePath path{&last};
  while (path.back()->parent != ancestor) path.push_back(&tree[path.back()->parent]);
  std::reverse(path.begin(), path.end());
  return path;
}

ZoneSearch::ZoneSearch(ZoneGraph& graph, Acceleration acceleration, std::vector<Zone::Slack> slacks)
    : graph_(graph), acceleration_(acceleration), slacks_(std::move(slacks)) {
  add({.move = {graph.all_values(), {}, bddtrue, graph.initial()}});
}

// A node that outgrows an expanded one goes first, to overtake the successors that it makes useless
// (Herbreteau and Tran, "Improving search order for reachability testing in timed automata").
void ZoneSearch::add(ZoneNode node) {
  if (is_empty(node.move.to.states)) return;
  (passed_.is_outgrown_by(node.move.to) ? urgent_ : waiting_).push_back(std::ssize(nodes_));
  reached_.add(node.move.to);
  nodes_.push_back(std::move(node));
}

ZoneSearch::Outcome ZoneSearch::run(long& budget) {
  while (!urgent_.empty() || !waiting_.empty()) {
    std::deque<int>& queue = urgent_.empty() ? waiting_ : urgent_;
    const int index = queue.front();
    queue.pop_front();
    Region region = nodes_[index].move.to;
    region.states = reached_.uncovered(region, true);
    if (is_empty(region.states)) continue;
    if (!is_empty(region.states & graph_.bad())) return Outcome::alarm;
    if (--budget < 0) return Outcome::exhausted;
    for (Move& move : graph_.moves(region)) {
      move.to.zone = move.to.zone.relaxed(slacks_);
      ZoneNode node{index, std::move(move)};
      bdd& states = node.move.to.states;
      if (!is_empty(states & graph_.bad())) {
        add(std::move(node));
        return Outcome::alarm;
      }
      states = reached_.uncovered(node.move.to);
      if (acceleration_ == Acceleration::coarse) blur(node);
      accelerate(node);
      add(std::move(node));
    }
    passed_.add(region);
    expanded_.push_back(std::move(region));
  }
  return Outcome::safe;
}

// Takes the node's move any number of times at once. A ramp of the control then costs no more zones
// than a rest does.
void ZoneSearch::blur(ZoneNode& node) {
  bdd& states = node.move.to.states;
  if (is_empty(states)) return;
  const std::vector<Zone::Slack> slacks = stretch({&node});
  const Zone wider = node.move.to.zone.relaxed(slacks);
  if (wider == node.move.to.zone) return;
  bdd lasting = states;
  for (bdd before = bddfalse; before.id() != lasting.id();) {
    before = lasting;
    lasting |= graph_.successors(lasting, node.move.label);
  }
  for (bdd before = bddfalse; before.id() != lasting.id();) {
    before = lasting;
    lasting &= graph_.successors(lasting, node.move.label);
  }
  ZoneNode faster{node.parent, node.move, node.parent, lasting, slacks};
  faster.move.to = {reached_.uncovered({lasting, wider}), wider};
  states -= lasting;
  add(std::move(faster));
}

// The states that lie on a cycle, or after one, leave `node` for nodes with larger zones.
void ZoneSearch::accelerate(ZoneNode& node) {
  bdd& states = node.move.to.states;
  const int longest = acceleration_ == Acceleration::loops ? 1 : longest_cycle;
  int ancestor = node.parent;
  for (int length = 0, tried = 0;
       ancestor >= 0 && length < longest && tried < most_tried_cycles && !is_empty(states);
       ancestor = nodes_[ancestor].parent, ++length) {
    bdd on_cycle = states & nodes_[ancestor].move.to.states;
    if (is_empty(on_cycle)) continue;
    ++tried;
    const ZonePath cycle = path_from(nodes_, ancestor, node);
    std::vector<Zone::Slack> slacks = stretch(cycle);
    const Zone wider = node.move.to.zone.relaxed(slacks);
    if (wider == node.move.to.zone) continue;
    bdd after = around(cycle, on_cycle);
    for (; !is_empty(on_cycle - after); after = around(cycle, on_cycle)) on_cycle &= after;
    ZoneNode faster{node.parent, node.move, ancestor, on_cycle, std::move(slacks)};
    faster.move.to = {reached_.uncovered({after & states, wider}), wider};
    states -= after;
    add(std::move(faster));
  }
}

bdd ZoneSearch::around(const ZonePath& cycle, bdd states) {
  for (const ZoneNode* node : cycle) states = graph_.successors(states, node->move.label);
  return states;
}

// The bounds that another round raises, each with where the guards stop it. There are none unless
// the clocks that the cycle sets come back to the same values.
std::vector<Zone::Slack> ZoneSearch::stretch(const ZonePath& cycle) const {
  const Move& last = cycle.back()->move;
  const Zone& zone = last.to.zone;
  std::vector<bool> runs_on(zone.size(), true);
  for (const ZoneNode* node : cycle) {
    for (int i = 0; i < zone.size(); ++i)
      runs_on[i] = runs_on[i] && node->move.updates[i].source == i;
  }
  if (std::count(runs_on.begin(), runs_on.end(), true) == 1) return {};
  const std::optional<Zone> again = zone_after(cycle, zone);
  if (!again) return {};
  const bool may_have_gaps = acceleration_ == Acceleration::eager || cycle.size() == 1;
  if (!may_have_gaps && !are_adjacent(zone, *again)) return {};

  Zone limits = graph_.all_values();
  for (int i = 0; i < zone.size(); ++i) {
    for (int j = 0; j < zone.size(); ++j) {
      const bool is_set = (i == 0 || !runs_on[i]) && (j == 0 || !runs_on[j]);
      if (is_set && again->bound(i, j) < zone.bound(i, j)) return {};
      if (!runs_on[i] || !runs_on[j]) continue;
      const Bound step = last.updates[i].offset.hi - last.updates[j].offset.lo;
      for (const ZoneNode* node : cycle) {
        if (!limits.constrain(i, j, node->move.guard.bound(i, j) + step)) return {};
      }
    }
  }
  std::vector<Zone::Slack> slacks;
  for (int i = 0; i < zone.size(); ++i) {
    for (int j = 0; j < zone.size(); ++j) {
      const bool drifts = (i != 0 && runs_on[i]) || (j != 0 && runs_on[j]);
      if (drifts && again->bound(i, j) > zone.bound(i, j))
        slacks.push_back({i, j, limits.bound(i, j)});
    }
  }
  return slacks;
}

}  // namespace stator::prove
