// Forward reachability over zones. Where a path comes back to the same control states with some
// clocks further on, it can be taken again and again, so the zone is stretched up to the guards
// that end the cycle (as in Karp and Miller's tree). The cost then does not grow with the
// constants.
#pragma once

#include <deque>
#include <optional>

#include "verify/prove/zone_graph.h"

namespace stator::prove {

enum class Acceleration {
  coarse,   // also forgets how many steps the control needs to come to a cycle of one move
  eager,    // of every cycle; this forgets that a clock comes back only to every nth value
  gapless,  // of a cycle whose rounds leave no value out; any other is followed round by round
  loops,    // of a cycle of one move, which leaves the paths that are easiest to follow
};

struct ZoneNode {
  int parent = -1;
  Move move;                        // from the parent, to this node's region
  int cycle_start = -1;             // the ancestor, if the path from there has been accelerated
  bdd on_cycle;                     // the states that this path leads back to
  std::vector<Zone::Slack> slacks;  // how the zone was stretched
};
using ZoneTree = std::deque<ZoneNode>;
using ZonePath = std::vector<const ZoneNode*>;

// The nodes below `ancestor`, down to `last`.
ZonePath path_from(const ZoneTree& tree, int ancestor, const ZoneNode& last);

class ZoneSearch {
 public:
  // Every zone is relaxed by `slacks`.
  ZoneSearch(ZoneGraph& graph, Acceleration acceleration, std::vector<Zone::Slack> slacks);

  enum class Outcome { safe, alarm, exhausted };
  // Spends one of the budget on each region.
  Outcome run(long& budget);

  // When it is safe: regions that hold every reachable state.
  const std::vector<Region>& invariant() const { return expanded_; }

  // After an alarm its last node has a bad state, unless the search is coarse.
  const ZoneTree& tree() const { return nodes_; }

 private:
  void add(ZoneNode node);
  void blur(ZoneNode& node);
  void accelerate(ZoneNode& node);
  bdd around(const ZonePath& cycle, bdd states);
  std::vector<Zone::Slack> stretch(const ZonePath& cycle) const;

  ZoneGraph& graph_;
  Acceleration acceleration_;
  std::vector<Zone::Slack> slacks_;
  ZoneTree nodes_;
  std::deque<int> waiting_, urgent_;  // nodes
  Federation reached_, passed_;
  std::vector<Region> expanded_;
};

}  // namespace stator::prove
