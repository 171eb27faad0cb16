#include "synth/game/zielonka_tree.h"

#include <algorithm>
#include <optional>
#include <set>

namespace stator::game {
namespace {

// For a condition that `colours` do not meet: every subset that does lacks one of these.
std::vector<int> obstacles(const Acceptance& condition, const ColourSet& colours) {
  if (condition.kind == Acceptance::Kind::finitely_often) return {condition.colour};
  std::optional<std::vector<int>> found;
  for (const Acceptance& part : condition.parts) {
    if (accepts(part, colours)) continue;
    const std::vector<int> own = obstacles(part, colours);
    if (found && condition.kind == Acceptance::Kind::any) {
      found->insert(found->end(), own.begin(), own.end());
    } else if (!found || own.size() < found->size()) {
      found = own;
    }
  }
  return found.value_or(std::vector<int>());
}

bool is_subset(const ColourSet& a, const ColourSet& b) {
  return std::equal(a.begin(), a.end(), b.begin(), std::less_equal<>());
}

// Breadth first, so a set is found before its subsets.
std::vector<ColourSet> maximal_subsets(const Acceptance& condition, const ColourSet& colours) {
  std::vector<ColourSet> found;
  std::vector<ColourSet> queue{colours};
  std::set<ColourSet> seen;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const ColourSet set = queue[i];
    const auto covers = [&](const ColourSet& larger) { return is_subset(set, larger); };
    if (std::any_of(found.begin(), found.end(), covers)) continue;
    if (accepts(condition, set)) {
      found.push_back(set);
      continue;
    }
    for (const int colour : obstacles(condition, set)) {
      ColourSet smaller = set;
      smaller[colour] = false;
      if (seen.insert(smaller).second) queue.push_back(smaller);
    }
  }
  return found;
}

}  // namespace

Acceptance complement(Acceptance acceptance) {
  using Kind = Acceptance::Kind;
  switch (acceptance.kind) {
    case Kind::all: acceptance.kind = Kind::any; break;
    case Kind::any: acceptance.kind = Kind::all; break;
    case Kind::infinitely_often: acceptance.kind = Kind::finitely_often; break;
    case Kind::finitely_often: acceptance.kind = Kind::infinitely_often; break;
  }
  for (Acceptance& part : acceptance.parts) part = complement(std::move(part));
  return acceptance;
}

bool accepts(const Acceptance& acceptance, const ColourSet& colours) {
  const auto holds = [&](const Acceptance& part) { return accepts(part, colours); };
  const std::vector<Acceptance>& parts = acceptance.parts;
  switch (acceptance.kind) {
    case Acceptance::Kind::all: return std::all_of(parts.begin(), parts.end(), holds);
    case Acceptance::Kind::any: return std::any_of(parts.begin(), parts.end(), holds);
    case Acceptance::Kind::infinitely_often: return colours[acceptance.colour];
    default: return !colours[acceptance.colour];
  }
}

const ZielonkaTree::Node& ZielonkaTree::at(const ColourSet& colours) {
  const auto [entry, is_new] = nodes_.try_emplace(colours);
  Node& node = entry->second;
  if (is_new) {
    node.accepting = accepts(acceptance_, colours);
    node.children = maximal_subsets(node.accepting ? rejection_ : acceptance_, colours);
  }
  return node;
}

}  // namespace stator::game
