#include "verify/prove/zone_graph.h"

#include <algorithm>

namespace stator::prove {
namespace {

Zone ranges_of(const TimedSystem& timed) {
  std::vector<Interval> ranges;
  for (const Clock& clock : timed.clocks) ranges.push_back(clock.range);
  return Zone(ranges);
}

// Keeps a zone to the cells from `first` to `last`, and says whether any value is left.
bool keep_to_cells(Zone& zone, const Difference& difference, int first, int last) {
  const auto& [i, j, thresholds, selector] = difference;
  if (first > 0 && !zone.constrain(j, i, -thresholds[first - 1] - 1)) return false;
  return last == std::ssize(thresholds) || zone.constrain(i, j, thresholds[last]);
}

}  // namespace

void Federation::add(const Region& region) { states_[region.zone] |= region.states; }

// A zone that includes another comes later in their order.
bdd Federation::uncovered(const Region& region, bool strictly) const {
  bdd left = region.states;
  auto each = strictly ? states_.upper_bound(region.zone) : states_.lower_bound(region.zone);
  for (; each != states_.end() && !is_empty(left); ++each) {
    if (each->first.includes(region.zone)) left -= each->second;
  }
  return left;
}

bool Federation::is_outgrown_by(const Region& region) const {
  return std::any_of(states_.begin(), states_.lower_bound(region.zone), [&](const auto& each) {
    return region.zone.includes(each.first) && !is_empty(region.states & each.second);
  });
}

ZoneGraph::ZoneGraph(const TimedSystem& timed, Abstraction& abstraction)
    : timed_(timed),
      abstraction_(abstraction),
      all_values_(ranges_of(timed)),
      bad_(abstraction.set_of(abstraction.system().target)) {
  for (const Clock& clock : timed.clocks) add_level(clock.selector, clock.updates.size());
  for (const Difference& each : timed.differences) {
    add_level(each.selector, each.thresholds.size() + 1);
  }
}

void ZoneGraph::add_level(const Terms& selector, std::size_t count) {
  std::vector<bdd> values(count, bddtrue);
  for (std::size_t bit = 0; bit < selector.size(); ++bit) {
    const bdd is_set = abstraction_.set_of(selector[bit]);
    selector_variables_ &= is_set;
    for (std::size_t i = 0; i < count; ++i) values[i] &= (i >> bit) % 2 == 1 ? is_set : !is_set;
  }
  levels_.push_back({std::move(values)});
}

Region ZoneGraph::initial() const {
  std::vector<Interval> values;
  for (const Clock& clock : timed_.clocks) values.push_back({clock.initial, clock.initial});
  return {bdd_exist(abstraction_.graph().initial(), selector_variables_), Zone(values)};
}

// Over the next states, and the selectors of the steps that lead to them.
const bdd& ZoneGraph::image(const bdd& states) {
  auto found = images_.find(states.id());
  if (found == images_.end()) {
    const bdd next = abstraction_.graph().successors(states);
    found = images_.emplace(states.id(), std::pair(states, next)).first;
  }
  return found->second.second;
}

bdd ZoneGraph::successors(const bdd& states, const bdd& label) {
  return bdd_relprod(image(states), label, selector_variables_);
}

const std::vector<ZoneGraph::Branch>& ZoneGraph::branches(std::size_t level, const bdd& steps) {
  const auto [entry, is_new] = levels_[level].branches.try_emplace(steps.id());
  std::vector<Branch>& found = entry->second.second;
  if (!is_new) return found;
  entry->second.first = steps;
  const std::vector<bdd>& values = levels_[level].values;
  const bool is_cell = level >= timed_.clocks.size();
  for (int value = 0; value < std::ssize(values); ++value) {
    const bdd rest = bdd_restrict(steps, values[value]);
    if (is_cell && !found.empty() && found.back().rest.id() == rest.id()) {
      found.back().last = value;
      found.back().label |= values[value];
    } else {
      found.push_back({value, value, values[value], rest});
    }
  }
  std::erase_if(found, [](const Branch& branch) { return is_empty(branch.rest); });
  return found;
}

// Until the last level, `move.to` has the zone before the step and what is left of the image.
void ZoneGraph::split(std::size_t level, Move move, std::vector<Move>& found) {
  if (level == levels_.size()) {
    move.to.zone = move.to.zone.after(move.updates);
    if (move.to.zone.intersect(all_values_)) found.push_back(std::move(move));
    return;
  }
  for (const Branch& branch : branches(level, move.to.states)) {
    Move part = move;
    if (level < timed_.clocks.size()) {
      part.updates.push_back(timed_.clocks[level].updates[branch.first]);
    } else {
      const Difference& difference = timed_.differences[level - timed_.clocks.size()];
      if (!keep_to_cells(part.to.zone, difference, branch.first, branch.last)) continue;
      keep_to_cells(part.guard, difference, branch.first, branch.last);
    }
    part.label &= branch.label;
    part.to.states = branch.rest;
    split(level + 1, std::move(part), found);
  }
}

std::vector<Move> ZoneGraph::moves(const Region& from) {
  std::vector<Move> found;
  split(0, {all_values_, {}, bddtrue, {image(from.states), from.zone}}, found);
  return found;
}

bool ZoneGraph::is_safe_invariant(const std::vector<Region>& regions) {
  Federation all;
  for (const Region& region : regions) all.add(region);
  const auto is_inside = [&](const Move& move) { return is_empty(all.uncovered(move.to)); };
  return is_empty(all.uncovered(initial())) &&
         std::all_of(regions.begin(), regions.end(), [&](const Region& region) {
           return is_empty(region.states & bad_) && std::ranges::all_of(moves(region), is_inside);
         });
}

}  // namespace stator::prove
