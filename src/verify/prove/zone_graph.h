// The steps of a timed automaton between symbolic states: a set of control states, with a zone.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "verify/prove/abstraction.h"
#include "verify/prove/clocks.h"

namespace stator::prove {

struct Region {
  bdd states;
  Zone zone;
};

// A union of regions.
class Federation {
 public:
  void add(const Region& region);
  // The region's states that are not in a single zone here which includes its own, or which
  // includes more than its own if `strictly`.
  bdd uncovered(const Region& region, bool strictly = false) const;
  // Whether some of the region's states are here with a zone that is strictly inside its own.
  bool is_outgrown_by(const Region& region) const;

 private:
  std::map<Zone, bdd> states_;
};

// The steps that are taken within one guard and that update the clocks alike.
struct Move {
  Zone guard;
  std::vector<Update> updates;
  bdd label;  // the values of the selectors
  Region to;
};

class ZoneGraph {
 public:
  ZoneGraph(const TimedSystem& timed, Abstraction& abstraction);

  Graph& control() { return abstraction_.graph(); }
  const Zone& all_values() const { return all_values_; }
  const bdd& selector_variables() const { return selector_variables_; }
  const bdd& bad() const { return bad_; }
  Region initial() const;

  // Together they hold every successor. A zone is split only at the thresholds that matter.
  std::vector<Move> moves(const Region& from);
  bdd successors(const bdd& states, const bdd& label);

  // Whether these regions hold the initial state and their own successors, and no bad state. This
  // is the proof, so nothing rests on how they were found.
  bool is_safe_invariant(const std::vector<Region>& regions);

 private:
  // Consecutive values of a selector, which leave the same of a diagram.
  struct Branch {
    int first = 0, last = 0;
    bdd label, rest;
  };
  struct Level {
    std::vector<bdd> values;
    std::unordered_map<int, std::pair<bdd, std::vector<Branch>>> branches;  // by diagram
  };

  void add_level(const Terms& selector, std::size_t count);
  const bdd& image(const bdd& states);
  const std::vector<Branch>& branches(std::size_t level, const bdd& steps);
  void split(std::size_t level, Move move, std::vector<Move>& found);

  const TimedSystem& timed_;
  Abstraction& abstraction_;
  Zone all_values_;
  bdd bad_, selector_variables_ = bddtrue;
  std::vector<Level> levels_;  // the update of each clock, and then the cell of each difference
  std::unordered_map<int, std::pair<bdd, bdd>> images_;
};

}  // namespace stator::prove
