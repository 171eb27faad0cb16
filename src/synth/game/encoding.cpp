// The states are listed one by one and merged greedily. Two can merge if no input that both expect
// tells their outputs apart, and if the states to which such inputs lead can merge in turn (Paull
// and Unger, 1959).
#include "synth/game/encoding.h"

#include <algorithm>
#include <bit>
#include <map>

#include "logic/bdd/diagrams.h"
#include "synth/game/interval.h"

namespace stator::game {
namespace {

// All diagrams here are over the inputs.
struct ListedState {
  std::size_t merged_into = 0;  // itself, or an earlier state
  std::vector<Interval> outputs;
  std::vector<std::pair<bdd, std::size_t>> edges;  // with disjoint guards
};
using StateTable = std::vector<ListedState>;

struct Successor {
  bdd guard;
  bdd code;  // a value for each latch
};

std::optional<std::vector<Successor>> successors_of(const Machine& machine, const bdd& code,
                                                    std::size_t most) {
  std::vector<Successor> successors{{bdd_restrict(machine.care, code), bddtrue}};
  for (const Latch& latch : machine.latches) {
    const bdd rises = bdd_restrict(latch.next, code);
    std::vector<Successor> finer;
    for (const Successor& successor : successors) {
      for (const bool value : {false, true}) {
        const bdd guard = value ? successor.guard & rises : successor.guard - rises;
        if (is_false(guard)) continue;
        finer.push_back({guard, successor.code & literal_of(latch.variable, value)});
      }
    }
    if (finer.size() > most) return std::nullopt;
    successors = std::move(finer);
  }
  return successors;
}

std::optional<StateTable> list_states(const Machine& machine) {
  constexpr std::size_t most_states = 48;
  std::vector<Interval> outputs;
  for (const Machine::Output& output : machine.outputs) {
    outputs.push_back(interval_of(output.function, machine.care));
  }
  std::vector<bdd> codes{initial_state(machine.latches)};
  StateTable table;
  while (table.size() < codes.size()) {
    const bdd code = codes[table.size()];
    const auto successors = successors_of(machine, code, most_states);
    if (!successors || codes.size() > most_states) return std::nullopt;
    ListedState state{table.size()};
    for (const Interval& output : outputs) {
      state.outputs.push_back({bdd_restrict(output.on, code), bdd_restrict(output.off, code)});
    }
    for (const Successor& successor : *successors) {
      const auto known = std::find(codes.begin(), codes.end(), successor.code);
      state.edges.emplace_back(successor.guard, known - codes.begin());
      if (known == codes.end()) codes.push_back(successor.code);
    }
    table.push_back(std::move(state));
  }
  return table;
}

std::size_t leader_of(const StateTable& table, std::size_t state) {
  while (table[state].merged_into != state) state = table[state].merged_into;
  return state;
}

bool are_compatible(const ListedState& a, const ListedState& b) {
  const auto agree = [](const Interval& x, const Interval& y) {
    return !intersects(x.on, y.off) && !intersects(x.off, y.on);
  };
  return std::equal(a.outputs.begin(), a.outputs.end(), b.outputs.begin(), agree);
}

std::optional<StateTable> with_merged(StateTable table, std::size_t first, std::size_t second) {
  std::vector<std::pair<std::size_t, std::size_t>> pairs{{first, second}};
  for (std::size_t next = 0; next < pairs.size(); ++next) {
    const std::size_t a = leader_of(table, pairs[next].first);
    const std::size_t b = leader_of(table, pairs[next].second);
    if (a == b) continue;
    ListedState& kept = table[std::min(a, b)];
    ListedState& absorbed = table[std::max(a, b)];
    if (!are_compatible(kept, absorbed)) return std::nullopt;
    absorbed.merged_into = kept.merged_into;
    for (std::size_t i = 0; i < kept.outputs.size(); ++i) {
      kept.outputs[i].on |= absorbed.outputs[i].on;
      kept.outputs[i].off |= absorbed.outputs[i].off;
    }
    for (auto [guard, target] : absorbed.edges) {
      count_pass(guard);
      for (const auto& [kept_guard, kept_target] : kept.edges) {
        if (!intersects(guard, kept_guard)) continue;
        pairs.emplace_back(target, kept_target);
        guard -= kept_guard;
      }
      if (!is_false(guard)) kept.edges.emplace_back(guard, target);
    }
  }
  return table;
}

void merge_states(StateTable& table) {
  for (std::size_t state = 1; state < table.size(); ++state) {
    for (std::size_t earlier = 0; earlier < state && table[state].merged_into == state; ++earlier) {
      if (table[earlier].merged_into != earlier) continue;
      if (!are_compatible(table[earlier], table[state])) continue;
      if (auto merged = with_merged(table, earlier, state)) table = std::move(*merged);
    }
  }
}

// On the first few latch variables of `machine`.
Machine in_binary(const StateTable& table, Machine machine) {
  std::map<std::size_t, std::size_t> numbers;
  for (std::size_t state = 0; state < table.size(); ++state) {
    if (table[state].merged_into == state) numbers.emplace(state, numbers.size());
  }
  machine.latches.resize(std::bit_width(numbers.size() - 1));
  for (Latch& latch : machine.latches) latch.next = bddfalse;
  for (Machine::Output& output : machine.outputs) output.function = bddfalse;
  machine.care = bddfalse;
  for (const auto& [state, number] : numbers) {
    bdd code = bddtrue;
    for (std::size_t bit = 0; bit < machine.latches.size(); ++bit) {
      code &= literal_of(machine.latches[bit].variable, (number >> bit & 1) != 0);
    }
    for (std::size_t i = 0; i < machine.outputs.size(); ++i) {
      machine.outputs[i].function |= code & table[state].outputs[i].on;
    }
    for (const auto& [guard, target] : table[state].edges) {
      machine.care |= code & guard;
      const std::size_t next = numbers.at(leader_of(table, target));
      for (std::size_t bit = 0; bit < machine.latches.size(); ++bit) {
        if ((next >> bit & 1) != 0) machine.latches[bit].next |= code & guard;
      }
    }
  }
  return machine;
}

}  // namespace

std::optional<Machine> renumbered(const Machine& machine) {
  std::optional<StateTable> table = list_states(machine);
  if (!table) return std::nullopt;
  merge_states(*table);
  return in_binary(*table, machine);
}

}  // namespace stator::game
