#include "synth/timed/federation.h"

#include <algorithm>

namespace stator::timed {
namespace {

std::vector<std::int64_t> greatest_values(const Encoding& encoding) {
  std::vector<std::int64_t> greatest;
  for (const Clock& clock : encoding.clocks) greatest.push_back(clock.timer.duration - 1);
  return greatest;
}

}  // namespace

Federations::Federations(Encoding& encoding)
    : encoding_(encoding), everything_(greatest_values(encoding)) {}

bdd Federations::below_control(const bdd& set, const std::function<bdd(const bdd&)>& change) {
  std::unordered_map<int, bdd> known;
  const std::function<bdd(const bdd&)> descend = [&](const bdd& node) {
    if (dd::is_constant(node)) return node;
    if (const auto found = known.find(node.id()); found != known.end()) return found->second;
    const int variable = bdd_var(node);
    if (encoding_[variable].kind == Kind::bound) return known[node.id()] = change(node);
    const bdd high = descend(bdd_high(node)), low = descend(bdd_low(node));
    return known[node.id()] = bdd_ite(bdd_ithvar(variable), high, low);
  };
  return descend(set);
}

bool Federations::find_path(const bdd& set, const Zone& zone, Cube* path) const {
  if (dd::is_constant(set)) return dd::is_true(set);
  dd::count_work(1);
  const Bound& tested = encoding_[bdd_var(set)].bound;
  if (zone.implies(tested)) return find_path(bdd_high(set), zone, path);
  if (!zone.admits(tested)) return find_path(bdd_low(set), zone, path);
  for (const bool holds : {true, false}) {
    const bdd branch = holds ? bdd_high(set) : bdd_low(set);
    if (dd::is_false(branch)) continue;
    const Bound bound = holds ? tested : tested.opposite();
    Zone narrower = zone;
    narrower.restrict(bound);
    if (!find_path(branch, narrower, path)) continue;
    if (path != nullptr) path->push_back(bound);
    return true;
  }
  return false;
}

std::optional<Zone> Federations::zone_of(const Cube& cube) const {
  Zone zone = everything_;
  for (const Bound& bound : cube) {
    if (!zone.admits(bound)) return std::nullopt;
    zone.restrict(bound);
  }
  return zone;
}

bdd Federations::diagram_of(const Cube& cube) {
  bdd all = bddtrue;
  for (const Bound& bound : cube) all &= encoding_.bound(bound);
  return all;
}

// Each path that is not yet covered grows until it would leave the set, as in two-level logic
// minimisation. Then the zones that the others cover are dropped.
const std::vector<Federations::Cube>& Federations::zones_of(const bdd& federation) {
  if (const auto found = covers_.find(federation.id()); found != covers_.end()) {
    return found->second.second;
  }
  const bdd outside = !federation;
  std::vector<Cube> cover;
  bdd remaining = federation;
  for (Cube cube; find_path(remaining, everything_, &cube); cube.clear()) {
    // Bounds on one timer go first: it is the differences that last while time passes.
    std::stable_partition(cube.begin(), cube.end(),
                          [](const Bound& bound) { return bound.left != 0 && bound.right != 0; });
    for (std::size_t i = cube.size(); i-- > 0;) {
      Cube wider = cube;
      wider.erase(wider.begin() + static_cast<std::ptrdiff_t>(i));
      if (!find_path(outside, zone_of(wider).value(), nullptr)) cube = wider;
    }
    cover.push_back(cube);
    remaining -= diagram_of(cube);
  }
  for (std::size_t i = 0; cover.size() > 1 && i < cover.size();) {
    bdd uncovered = bddtrue;
    for (std::size_t j = 0; j < cover.size(); ++j) {
      if (j != i) uncovered -= diagram_of(cover[j]);
    }
    if (find_path(uncovered, zone_of(cover[i]).value(), nullptr)) {
      ++i;
    } else {
      cover.erase(cover.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  return (covers_[federation.id()] = {federation, cover}).second;
}

bdd Federations::simplified(const bdd& set) {
  return below_control(set, [&](const bdd& federation) {
    bdd any = bddfalse;
    for (const Cube& cube : zones_of(federation)) any |= diagram_of(cube);
    return any;
  });
}

bdd Federations::pruned_within(const bdd& set, const Zone& zone) const {
  if (dd::is_constant(set)) return set;
  dd::count_work(1);
  const int variable = bdd_var(set);
  Zone high = zone, low = zone;
  if (encoding_[variable].kind == Kind::bound) {
    const Bound& tested = encoding_[variable].bound;
    if (zone.implies(tested)) return pruned_within(bdd_high(set), zone);
    if (!zone.admits(tested)) return pruned_within(bdd_low(set), zone);
    high.restrict(tested);
    low.restrict(tested.opposite());
  }
  const bdd then = pruned_within(bdd_high(set), high);
  return bdd_ite(bdd_ithvar(variable), then, pruned_within(bdd_low(set), low));
}

bool Federations::is_empty(const bdd& set) {
  bool is_found = false;
  const bdd rest = below_control(set, [&](const bdd& federation) {
    is_found = is_found || find_path(federation, everything_, nullptr);
    return bddfalse;
  });
  return !is_found && dd::is_false(rest);
}

bdd Federations::pruned(const bdd& set) {
  return below_control(set, [&](const bdd& below) { return pruned_within(below, everything_); });
}

// Differences and lower bounds stay. Upper bounds go, and so do the differences that follow from
// the lower bounds and the durations anyway.
bdd Federations::past_of(const Cube& cube) {
  const Zone zone = zone_of(cube).value();
  std::set<int> clocks;
  for (const Bound& bound : cube) clocks.insert({bound.left, bound.right});
  clocks.erase(0);
  Cube kept;
  Zone so_far = everything_;
  const auto keep = [&](int left, int right) {
    const Bound bound{left, right, zone.limit(left, right)};
    if (so_far.implies(bound)) return;
    so_far.restrict(bound);
    kept.push_back(bound);
  };
  for (const int clock : clocks) keep(0, clock);
  for (const int left : clocks) {
    for (const int right : clocks) keep(left, right);
  }
  return diagram_of(kept);
}

bdd Federations::past(const bdd& set) {
  return below_control(set, [&](const bdd& federation) {
    bdd any = bddfalse;
    for (const Cube& cube : zones_of(federation)) any |= past_of(cube);
    return any;
  });
}

bdd Federations::bound_before(const Bound& bound) {
  struct Value {
    bdd when;
    int clock;
    std::int64_t offset;
  };
  const auto values_of = [&](int clock) -> std::vector<Value> {
    if (clock == 0) return {{bddtrue, 0, 0}};
    const Clock& source = encoding_.clocks[clock - 1];
    return {{source.start, 0, source.timer.duration - 1}, {!source.start, clock, -1}};
  };
  bdd holds = bddfalse;
  for (const Value& left : values_of(bound.left)) {
    for (const Value& right : values_of(bound.right)) {
      const bdd when = left.when & right.when;
      if (dd::is_false(when)) continue;
      holds |= when &
               encoding_.bound({left.clock, right.clock, bound.limit - left.offset + right.offset});
    }
  }
  return holds;
}

bdd Federations::before(const bdd& states) {
  dd::Substitution step = encoding_.next_state();
  for (const int variable : dd::support_of(states)) {
    if (encoding_[variable].kind != Kind::bound) continue;
    const Bound bound = encoding_[variable].bound;
    step.set(variable, bound_before(bound));
  }
  return step(states);
}

bdd Federations::without_expiries(const bdd& steps) {
  dd::Substitution meaning;
  for (int i = 0; i < std::ssize(encoding_.clocks); ++i) {
    const Clock& clock = encoding_.clocks[i];
    meaning.set(clock.expires, bdd_ithvar(clock.running) & encoding_.bound({i + 1, 0, 0}));
  }
  return meaning(steps);
}

}  // namespace stator::timed
