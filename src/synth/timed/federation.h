// Sets of control states and timer values, as diagrams whose lowest variables are bounds. Below
// each control state is a union of zones, a federation, over the timers that run there.
#pragma once

#include <optional>

#include "synth/timed/encoding.h"

namespace stator::timed {

class Federations {
 public:
  explicit Federations(Encoding& encoding);

  // The same set, with each federation as a few zones that are as large as they can be.
  bdd simplified(const bdd& set);
  // The same set, without the paths that no values of the timers take.
  bdd pruned(const bdd& set);
  bool is_empty(const bdd& set);
  // All the values that come into the set if their timers count down together for long enough.
  bdd past(const bdd& set);

  // The steps that lead into a set of states.
  bdd before(const bdd& states);
  // With "no steps are left" in place of each timer's `expires`.
  bdd without_expiries(const bdd& steps);

 private:
  using Cube = std::vector<Bound>;

  bdd below_control(const bdd& set, const std::function<bdd(const bdd&)>& change);
  bool find_path(const bdd& set, const Zone& zone, Cube* path) const;
  std::optional<Zone> zone_of(const Cube& cube) const;
  bdd diagram_of(const Cube& cube);
  const std::vector<Cube>& zones_of(const bdd& federation);
  bdd pruned_within(const bdd& set, const Zone& zone) const;
  bdd past_of(const Cube& cube);
  bdd bound_before(const Bound& bound);

  Encoding& encoding_;
  Zone everything_;
  std::unordered_map<int, std::pair<bdd, std::vector<Cube>>> covers_;  // by the diagram's node
};

}  // namespace stator::timed
