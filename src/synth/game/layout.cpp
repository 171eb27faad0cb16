// Flags go on top. Any other latch follows the last signal that it has to do with, since shared
// signals come early and a channel's own come late. A few wide counters are interleaved at the
// bottom, which keeps comparisons between them linear in their width.
#include "synth/game/layout.h"

#include <algorithm>
#include <map>
#include <set>

namespace stator::game {
namespace {

std::vector<int> interleave(const std::vector<const Counter*>& counters) {
  std::vector<int> bits;
  constexpr std::size_t widest = 64;
  for (std::size_t weight = widest; weight-- > 0;) {
    for (const Counter* counter : counters) {
      if (weight < counter->bits.size()) bits.push_back(counter->bits[weight]);
    }
  }
  return bits;
}

// The groups of needed registers that have no place yet, by their first variable; the interleaved
// counters, if any, go to `bottom`.
std::map<int, std::vector<int>> loose_groups(const Registers& registers, std::set<int> loose,
                                             std::vector<int>& bottom) {
  constexpr std::size_t most_interleaved = 6;
  std::vector<const Counter*> wide_counters;
  std::map<int, std::vector<int>> groups;
  for (const Counter& counter : registers.counters()) {
    if (!loose.contains(counter.bits.back())) continue;
    if (counter.is_long()) wide_counters.push_back(&counter);
    groups[counter.bits.back()] = interleave({&counter});
    for (const int bit : counter.bits) loose.erase(bit);
  }
  if (wide_counters.size() > 1 && wide_counters.size() <= most_interleaved) {
    bottom = interleave(wide_counters);
    for (const Counter* counter : wide_counters) groups.erase(counter->bits.back());
  }
  for (const int variable : loose) groups[variable] = {variable};
  return groups;
}

}  // namespace

std::vector<std::vector<int>> lay_out(const std::vector<std::vector<int>>& skeleton,
                                      const Registers& registers, const std::vector<int>& needed) {
  // Slot 0 is above the skeleton, and slot i + 1 starts with its group i.
  std::vector<std::vector<std::vector<int>>> slots(skeleton.size() + 1);
  std::map<int, std::size_t> slot_of;
  std::set<int> loose(needed.begin(), needed.end());
  for (std::size_t i = 0; i < skeleton.size(); ++i) {
    if (!skeleton[i].empty()) slots[i + 1].push_back(skeleton[i]);
    for (const int variable : skeleton[i]) {
      slot_of[variable] = i + 1;
      loose.erase(variable);
    }
  }
  std::vector<int> bottom;
  for (const auto& [first, group] : loose_groups(registers, loose, bottom)) {
    const Register& latch = registers.at(first);
    std::size_t slot = 0;
    const auto follow = [&](const bdd& function) {
      for (const int variable : support_of(function)) {
        if (slot_of.contains(variable)) slot = std::max(slot, slot_of.at(variable));
      }
    };
    if (!latch.is_flag) {
      follow(latch.context);
      std::for_each(latch.terms.begin(), latch.terms.end(), follow);
    }
    slots[slot].push_back(group);
    for (const int variable : group) slot_of[variable] = slot;
  }
  std::vector<std::vector<int>> groups;
  for (const auto& slot : slots) groups.insert(groups.end(), slot.begin(), slot.end());
  if (!bottom.empty()) groups.push_back(bottom);
  return groups;
}

bdd next_value(const Register& latch, const Substitution& copy) {
  std::vector<bdd> terms;
  for (const bdd& term : latch.terms) terms.push_back(copy(term));
  const bdd raised = disjunction(terms);
  return latch.inverted ? !raised : raised;
}

}  // namespace stator::game
