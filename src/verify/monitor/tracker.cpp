#include "verify/monitor/tracker.h"

#include <algorithm>
#include <bit>
#include <set>

namespace stator::monitor {

namespace {

constexpr std::int64_t shortest_queued_delay = 8;
constexpr std::size_t max_queues = 64;
constexpr std::size_t least_tracker_capacity = std::size_t{1} << 15;
constexpr std::size_t most_tabled_atoms = 8, largest_table = std::size_t{1} << 14;

}  // namespace

Tracker::Tracker(Formula formula)
    : formula_(std::move(formula)), capacity_(least_tracker_capacity) {
  for (std::size_t i = 0; i < formula_.nodes.size() && queues_.size() < max_queues; ++i) {
    const FormulaNode& node = formula_.nodes[i];
    if (node.form == Form::delay && node.bound >= shortest_queued_delay) {
      queues_.push_back({static_cast<int>(i)});
    }
  }
  std::set<int> slots;
  for (const FormulaNode& node : formula_.nodes) {
    if (node.form == Form::atom || node.form == Form::negated_atom) slots.insert(node.a);
  }
  has_table_ = queues_.empty() && slots.size() <= most_tabled_atoms;
  if (has_table_) tabled_slots_.assign(slots.begin(), slots.end());
  intern({initial_residuals(formula_, residuals_), 0});
}

void Tracker::reset() {
  state_ = 0;
  now_ = 0;
  for (Queue& queue : queues_) queue.due.clear();
}

Standing Tracker::standing() const {
  Standing standing = states_[state_].standing;
  for (const Queue& queue : queues_) {
    if (queue.due.empty() || standing == Standing::broken) continue;
    if (formula_.nodes[queue.node].is_strong) return Standing::open;
    if (standing == Standing::met) standing = Standing::holds;
  }
  return standing;
}

bool Tracker::holds_if_followed_by(const LoopTruths& loop) const {
  const ResidualFormulas& pending = states_[state_].key.first;
  const LoopValues values(formula_, residuals_, pending, loop);
  for (const Queue& queue : queues_) {
    for (const auto& [first, last] : queue.due) {
      const int operand = formula_.nodes[queue.node].a;
      if (!values.holds_throughout(operand, first - now_, last - now_)) return false;
    }
  }
  return values.satisfies(pending[0]);
}

int Tracker::search(Truths truths, std::size_t place) {
  Link link = states_[state_].transitions;
  while (link > 0) link = tests_[link].next[read(tests_[link].slot, truths)];
  if (link == 0) return explore(truths);
  if (has_table_ && place < largest_table) {
    table_.resize(std::max(table_.size(), place + 1), -1);
    table_[place] = ~link;
  }
  return ~link;
}

int Tracker::explore(Truths truths) {
  if (residuals_.footprint() + states_.size() + tests_.size() > capacity_) {
    forget_all_but_the_present();
  }
  Reads reads;
  const int next = intern(progress(truths, reads));

  tests_.reserve(std::max(tests_.capacity(), std::bit_ceil(tests_.size() + reads.size())));
  Link* link = &states_[state_].transitions;
  for (const auto& [slot, truth] : reads) {
    if (*link == 0) {
      *link = tests_.size();
      tests_.push_back({slot});
    }
    link = &tests_[*link].next[truth];
  }
  *link = ~next;
  return next;
}

Tracker::StateKey Tracker::progress(Truths truths, Reads& reads) {
  const auto record = [&](int slot) {
    const std::pair entry(slot, read(slot, truths));
    if (std::find(reads.begin(), reads.end(), entry) == reads.end()) reads.push_back(entry);
    return entry.second;
  };
  Progression progression(formula_, residuals_, states_[state_].key.first, record);
  StateKey key(progression.after(), 0);
  Residual& owed = key.first[0];
  for (int i = 0; i < std::ssize(queues_); ++i) {
    const int operand = formula_.nodes[queues_[i].node].a;
    if (record(~i)) owed = residuals_.both(owed, progression.of_node(operand));
  }
  for (std::size_t i = 0; i < queues_.size() && owed > satisfied; ++i) {
    const Obligation delay = fresh_delay(formula_, queues_[i].node);
    if (residuals_.assuming(owed, delay, false) != violated) continue;
    owed = residuals_.assuming(owed, delay, true);
    key.second |= std::uint64_t{1} << i;
  }
  return key;
}

int Tracker::intern(const StateKey& key) {
  const auto [entry, is_new] = known_.try_emplace(key, states_.size());
  if (!is_new) return entry->second;
  const Residual owed = key.first[0];
  const bool may_end = residuals_.holds(owed, [&](const Obligation& obligation) {
    return obligation.node != start_node && !formula_.nodes[obligation.node].is_strong;
  });
  const Standing pending = may_end ? Standing::holds : Standing::open;
  const Standing decided = owed == satisfied ? Standing::met : Standing::broken;
  states_.push_back({0, owed <= satisfied ? decided : pending, key});
  return entry->second;
}

void Tracker::forget_all_but_the_present() {
  Residuals kept;
  StateKey present = states_[state_].key;
  for (Residual& residual : present.first) residual = kept.import(residuals_, residual);
  residuals_ = std::move(kept);
  capacity_ = std::max(least_tracker_capacity, 16 * residuals_.footprint());
  states_.clear();
  known_.clear();
  table_.clear();
  tests_.resize(1);
  intern({initial_residuals(formula_, residuals_), 0});
  state_ = intern(present);
}

void Tracker::update_queues() {
  const std::uint64_t added = states_[state_].key.second;
  for (std::size_t i = 0; i < queues_.size(); ++i) {
    auto& due = queues_[i].due;
    if (!due.empty() && due.front().first == now_ && due.front().first++ == due.front().second) {
      due.pop_front();
    }
    if ((added >> i & 1) == 0) continue;
    const std::int64_t step = add_steps(now_, formula_.nodes[queues_[i].node].bound);
    if (!due.empty() && due.back().second + 1 >= step) {
      due.back().second = step;
    } else {
      due.emplace_back(step, step);
    }
  }
  ++now_;
}

}  // namespace stator::monitor
