// Each small subformula ties its signals together. Signals are placed one at a time, always the
// one whose ties lead most to signals already placed. So a signal that many formulas share comes
// early, and each channel of a design stays in one piece.
#include "synth/game/order.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <unordered_map>

namespace stator::game {
namespace {

using Tie = std::vector<int>;  // sorted signals

// The distinct supports of the subformulas, and of each register with its next value.
std::set<Tie> ties_of(const PastFree& source, int signal_count) {
  constexpr std::size_t widest = 48;
  std::vector<Ltl> roots = source.formulas;
  for (std::size_t i = 0; i < source.registers.size(); ++i) {
    const Ltl name = ltl_signal(signal_count + static_cast<int>(i));
    roots.push_back(make_ltl(LtlOp::iff, {name, source.registers[i]}));
  }
  std::set<Tie> ties;
  std::unordered_map<Ltl, Tie> supports;
  for (const Ltl formula : subformulas(roots)) {
    Tie support;
    if (formula.op() == LtlOp::signal) support.push_back(formula.signal());
    for (const Ltl arg : formula.args()) {
      const Tie& part = supports.at(arg);
      support.insert(support.end(), part.begin(), part.end());
    }
    std::sort(support.begin(), support.end());
    support.erase(std::unique(support.begin(), support.end()), support.end());
    support.resize(std::min(support.size(), widest + 1));
    if (support.size() > 1 && support.size() <= widest) ties.insert(support);
    supports.emplace(formula, std::move(support));
  }
  return ties;
}

class TiePlacer {
 public:
  TiePlacer(std::set<Tie> ties, int count)
      : ties_(std::move(ties)), ties_at_(count), total_(count), pull_(count) {
    for (const Tie& tie : ties_) {
      for (const int signal : tie) {
        ties_at_[signal].push_back(&tie);
        total_[signal] += weight(tie);
      }
    }
    for (int signal = 0; signal < count; ++signal) waiting_.insert(priority(signal));
  }

  std::vector<int> order(bool hubs_first) {
    while (!waiting_.empty()) {
      const int signal = std::get<int>(*waiting_.begin());
      if (hubs_first) {
        for (const int hub : hubs_of(signal)) place(hub);
      }
      place(signal);
    }
    return order_;
  }

 private:
  using Priority = std::tuple<double, double, int>;

  static double weight(const Tie& tie) { return 1.0 / static_cast<double>(tie.size() - 1); }
  Priority priority(int signal) const { return {-pull_[signal], -total_[signal], signal}; }

  // They tend to select among many like `signal`, as the address of a multiplexer does.
  std::vector<int> hubs_of(int signal) const {
    constexpr std::size_t narrow = 12;
    std::vector<int> hubs;
    for (const Tie* tie : ties_at_[signal]) {
      if (tie->size() > narrow) continue;
      std::copy_if(tie->begin(), tie->end(), std::back_inserter(hubs),
                   [&](int other) { return ties_at_[other].size() > 2 * ties_at_[signal].size(); });
    }
    std::stable_sort(hubs.begin(), hubs.end(),
                     [&](int a, int b) { return ties_at_[a].size() > ties_at_[b].size(); });
    return hubs;
  }

  void place(int placed) {
    if (waiting_.erase(priority(placed)) == 0) return;
    order_.push_back(placed);
    for (const Tie* tie : ties_at_[placed]) {
      for (const int signal : *tie) {
        if (waiting_.erase(priority(signal)) == 0) continue;
        pull_[signal] += weight(*tie) * weight(*tie) / total_[signal];
        waiting_.insert(priority(signal));
      }
    }
  }

  std::set<Tie> ties_;
  std::vector<std::vector<const Tie*>> ties_at_;
  std::vector<double> total_, pull_;
  std::set<Priority> waiting_;
  std::vector<int> order_;
};

// The largest requirements come first, since they have the most to lose.
std::vector<int> order_as_read(const PastFree& source, int count) {
  std::vector<std::pair<std::size_t, Ltl>> sized;
  for (const Ltl formula : source.formulas) {
    for (const Ltl part : formula.op() == LtlOp::and_ ? formula.args() : std::vector{formula}) {
      sized.emplace_back(subformulas({part}).size(), part);
    }
  }
  std::stable_sort(sized.begin(), sized.end(), [](auto a, auto b) { return a.first > b.first; });
  std::vector<Ltl> roots;
  for (const auto& entry : sized) roots.push_back(entry.second);
  for (int signal = 0; signal < count; ++signal) roots.push_back(ltl_signal(signal));
  std::vector<int> order;
  for (const Ltl part : subformulas(roots)) {
    if (part.op() == LtlOp::signal) order.push_back(part.signal());
  }
  return order;
}

// The signal or register that register `index` merely delays, or -1.
int delayed_signal(const PastFree& source, int signal_count, int index) {
  if (index < signal_count) return -1;
  Ltl next = source.registers[index - signal_count];
  if (next.op() == LtlOp::not_) next = next.args()[0];
  return next.op() == LtlOp::signal && next.signal() < index ? next.signal() : -1;
}

}  // namespace

std::vector<int> signal_order(const PastFree& source, int signal_count,
                              std::optional<Ordering> ordering) {
  const int count = signal_count + static_cast<int>(source.registers.size());
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (!ordering) {
    // Registers that sum up a whole formula select among cases, so they do best on top.
    std::rotate(order.begin(), order.begin() + signal_count, order.end());
  } else if (ordering == Ordering::as_read) {
    order = order_as_read(source, count);
  } else {
    order = TiePlacer(ties_of(source, signal_count), count).order(ordering == Ordering::hubs_first);
  }

  std::vector<int> position(count);
  for (int i = 0; i < count; ++i) position[order[i]] = i;
  for (int index = signal_count; index < count; ++index) {
    const int delayed = delayed_signal(source, signal_count, index);
    if (delayed >= 0) position[index] = position[delayed];
  }
  std::sort(order.begin(), order.end(),
            [&](int a, int b) { return std::pair(position[a], -a) < std::pair(position[b], -b); });
  return order;
}

}  // namespace stator::game
