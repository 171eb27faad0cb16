#include "verify/monitor/automaton.h"

#include <algorithm>
#include <bit>
#include <set>

namespace stator::monitor {

namespace {

constexpr std::size_t least_automaton_capacity = std::size_t{1} << 15;
constexpr std::size_t most_tabled_atoms = 8, largest_table = std::size_t{1} << 15;

}  // namespace

Automaton::Automaton(Formula formula)
    : formula_(std::move(formula)),
      clocks_(formula_),
      capacity_(least_automaton_capacity),
      has_expired_(formula_.nodes.size()) {
  std::set<int> slots;
  for (const FormulaNode& node : formula_.nodes) {
    if (node.form == Form::atom || node.form == Form::negated_atom) slots.insert(node.a);
  }
  has_table_ = slots.size() <= most_tabled_atoms;
  if (has_table_) tabled_slots_.assign(slots.begin(), slots.end());
  intern(initial_residuals(formula_, residuals_));
}

int Automaton::search(std::size_t source, Truths truths, std::size_t place) {
  Link link = trees_[source];
  while (link > 0) link = tests_[link].next[truths[tests_[link].slot] != 0];
  if (link == 0) return explore(source, truths);
  if (has_table_ && place < largest_table) {
    table_.resize(std::max(table_.size(), place + 1), -1);
    table_[place] = ~link;
  }
  return ~link;
}

int Automaton::explore(std::size_t source, Truths truths) {
  const int state = int(source / 2), found = int(transitions_.size());
  const bool is_due = source % 2 == 1;
  Reads reads;
  transitions_.push_back(progress(state, is_due, truths, reads));
  is_full_ = residuals_.footprint() + transitions_.size() + tests_.size() > capacity_;
  if (!note_expiries(state, is_due)) return found;

  tests_.reserve(std::max(tests_.capacity(), std::bit_ceil(tests_.size() + reads.size())));
  Link* link = &trees_[source];
  for (const auto& [slot, truth] : reads) {
    if (*link == 0) {
      *link = tests_.size();
      tests_.push_back({slot});
    }
    link = &tests_[*link].next[truth];
  }
  *link = ~found;
  return found;
}

Automaton::Transition Automaton::progress(int state, bool is_due, Truths truths, Reads& reads) {
  const auto record = [&](int slot) {
    const std::pair entry(slot, truths[slot] != 0);
    if (std::find(reads.begin(), reads.end(), entry) == reads.end()) reads.push_back(entry);
    return entry.second;
  };
  const std::int64_t expiry = states_[state].expiry;
  const std::optional<std::int64_t> clock = is_due ? std::optional(expiry) : std::nullopt;
  ResidualFormulas after =
      Progression(formula_, residuals_, states_[state].formulas, clock, record).after();
  const ClockedParts parts = clocks_.split(formula_, residuals_, after[0], clock);
  // Each part follows the past operators by itself.
  const auto state_of = [&](Residual part) {
    after[0] = part;
    return intern(after);
  };
  Transition transition{.breaks = parts.untimed == violated};
  if (expiry == 0 || parts.untimed != satisfied) transition.untimed = state_of(parts.untimed);
  for (const Residual part : parts.running) transition.running.push_back(state_of(part));
  for (const Residual part : parts.started) transition.started.push_back(state_of(part));
  transition.is_self_loop = transition.untimed == no_state && transition.started.empty() &&
                            transition.running == std::vector{state};
  return transition;
}

// A cached transition notes nothing. So this says whether the one being explored may be cached.
bool Automaton::note_expiries(int state, bool is_due) {
  if (formula_.timers.empty()) return true;
  for (const Obligation& each : residuals_.obligations_of(states_[state].formulas[0])) {
    const bool is_last_step = each.is_clocked() ? is_due && each.count == states_[state].expiry
                                                : each.count == (each.is_window ? 0 : 1);
    if (!is_last_step || has_expired_[each.node]) continue;
    if (!counts_expiries_) return false;
    has_expired_[each.node] = true;
  }
  return true;
}

int Automaton::conjunction(int first, int second) {
  const auto [entry, is_new] = conjunctions_.try_emplace({first, second});
  if (is_new) {
    ResidualFormulas both = states_[first].formulas;
    both[0] = residuals_.both(both[0], states_[second].formulas[0]);
    entry->second = intern(both);
  }
  return entry->second;
}

int Automaton::intern(const ResidualFormulas& formulas) {
  const auto [entry, is_new] = known_.try_emplace(formulas, states_.size());
  if (!is_new) return entry->second;
  const Residual owed = formulas[0];
  const bool may_end = residuals_.holds(owed, [&](const Obligation& obligation) {
    return obligation.node != start_node && !formula_.nodes[obligation.node].is_strong;
  });
  const Standing pending = may_end ? Standing::holds : Standing::open;
  const Standing decided = owed == satisfied ? Standing::met : Standing::broken;
  State state{.standing = owed <= satisfied ? decided : pending, .formulas = formulas};
  // Those on a clock come first in the order.
  if (owed > satisfied && residuals_.decision(owed).obligation.is_clocked()) {
    const std::vector<Obligation> obligations = residuals_.obligations_of(owed);
    state.expiry = obligations[0].count;
    for (const Obligation& each : obligations) {
      if (each.is_clocked()) state.expiry = std::min(state.expiry, each.count);
    }
    state.subsumption = subsumption_of(formula_, obligations);
  }
  states_.push_back(std::move(state));
  trees_.resize(2 * states_.size());
  return entry->second;
}

void Automaton::keep_only(const std::vector<int*>& kept) {
  const Residuals old_residuals = std::exchange(residuals_, {});
  const std::vector<State> old_states = std::exchange(states_, {});
  known_.clear();
  conjunctions_.clear();
  trees_.clear();
  tests_.resize(1);
  transitions_.clear();
  table_.clear();
  intern(initial_residuals(formula_, residuals_));
  for (int* state : kept) {
    ResidualFormulas formulas = old_states[*state].formulas;
    for (Residual& each : formulas) each = residuals_.import(old_residuals, each);
    *state = intern(formulas);
  }
  capacity_ = std::max(least_automaton_capacity, 16 * residuals_.footprint());
  is_full_ = false;
}

}  // namespace stator::monitor
