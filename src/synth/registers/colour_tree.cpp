#include "synth/registers/colour_tree.h"

#include <algorithm>
#include <optional>

namespace stator::registers {

using game::Acceptance;

namespace {

bool accepts(const Acceptance& condition, Colours seen) {
  const auto holds = [&](const Acceptance& part) { return accepts(part, seen); };
  switch (condition.kind) {
    case Acceptance::Kind::all:
      return std::all_of(condition.parts.begin(), condition.parts.end(), holds);
    case Acceptance::Kind::any:
      return std::any_of(condition.parts.begin(), condition.parts.end(), holds);
    case Acceptance::Kind::infinitely_often: return ((seen >> condition.colour) & 1) != 0;
    default: return ((seen >> condition.colour) & 1) == 0;
  }
}

// All colours of the edges that have none outside `allowed`; nothing if there is no such edge.
std::optional<Colours> colours_within(const std::set<Colours>& edges, Colours allowed) {
  std::optional<Colours> all;
  for (const Colours edge : edges) {
    if ((edge & ~allowed) == 0) all = all.value_or(0) | edge;
  }
  return all;
}

ColourTree subtree(const Acceptance& acceptance, const std::set<Colours>& edges, Colours colours) {
  const bool accepted = accepts(acceptance, colours);
  std::set<Colours> seen;
  std::vector<Colours> flipped;
  for (std::vector<Colours> open = {colours}; !open.empty();) {
    const Colours set = open.back();
    open.pop_back();
    for (Colours rest = set; rest != 0; rest &= rest - 1) {
      const std::optional<Colours> fewer = colours_within(edges, set & ~(rest & -rest));
      if (!fewer || !seen.insert(*fewer).second) continue;
      (accepts(acceptance, *fewer) == accepted ? open : flipped).push_back(*fewer);
    }
  }
  ColourTree tree{colours, accepted ? controller : environment};
  for (const Colours set : flipped) {
    const auto is_larger = [&](Colours rival) { return rival != set && (set & ~rival) == 0; };
    if (std::none_of(flipped.begin(), flipped.end(), is_larger)) {
      tree.children.push_back(subtree(acceptance, edges, set));
    }
  }
  return tree;
}

}  // namespace

ColourTree make_colour_tree(const Acceptance& acceptance, const std::set<Colours>& edges) {
  const std::optional<Colours> all = colours_within(edges, ~Colours{0});
  return all ? subtree(acceptance, edges, *all) : ColourTree{};
}

}  // namespace stator::registers
