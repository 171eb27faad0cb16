// A static order for the diagrams, by agglomerative clustering: the two groups of variables that
// meet in the most small formulas are joined, until one is left.
#include <algorithm>

#include "synth/timed/encoding.h"

namespace stator::timed {
namespace {

// Clustering takes the cube of their number.
constexpr std::size_t most_ordered_groups = 600;

}  // namespace

void Encoding::choose_order(std::vector<bdd> related, const std::vector<int>& first) {
  std::map<Term, std::size_t> group_of_term;
  std::vector<std::size_t> group_of(variables_.size());
  std::vector<std::vector<int>> groups;
  for (int variable = 0; variable < size(); ++variable) {
    if (std::count(first.begin(), first.end(), variable) > 0) continue;
    Term key = variables_[variable].term;
    if (const arena::Timer* timer = arena_.find_timer(key)) key = timer->running;
    if (const arena::Register* stored = arena_.find_register(key)) {
      if (stored->next.op() == theory::Op::variable && has_bits(stored->next)) key = stored->next;
    }
    group_of[variable] = group_of_term.emplace(key, groups.size()).first->second;
    groups.resize(group_of_term.size());
    groups[group_of[variable]].push_back(variable);
  }
  const std::size_t count = groups.size();
  if (count == 0 || count > most_ordered_groups) return;
  for (std::vector<int>& group : groups) {
    std::stable_sort(group.begin(), group.end(),
                     [&](int a, int b) { return variables_[a].bit > variables_[b].bit; });
  }

  for (const StateBit& bit : state) related.push_back(bdd_biimp(bdd_ithvar(bit.later), bit.next));
  std::vector<std::vector<double>> affinity(count, std::vector<double>(count));
  for (const bdd& formula : related) {
    std::set<std::size_t> met;
    for (const int variable : dd::support_of(formula)) {
      if (std::count(first.begin(), first.end(), variable) == 0) met.insert(group_of[variable]);
    }
    for (const std::size_t a : met) {
      for (const std::size_t b : met)
        affinity[a][b] += 1.0 / static_cast<double>(met.size() * met.size());
    }
  }
  // A variable that meets many others selects among them, and goes first.
  std::vector<double> reach(count), weight(count, 1);
  for (std::size_t a = 0; a < count; ++a) {
    reach[a] = static_cast<double>(count - std::count(affinity[a].begin(), affinity[a].end(), 0.0));
  }
  for (std::size_t left = count; left > 1; --left) {
    std::size_t a = 0, b = 0;
    double best = -1;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = i + 1; j < count && !groups[i].empty(); ++j) {
        const double closeness = affinity[i][j] / (weight[i] * weight[j]);
        if (!groups[j].empty() && closeness > best)
          std::tie(best, a, b) = std::tuple(closeness, i, j);
      }
    }
    const bool goes_first = reach[b] / weight[b] > reach[a] / weight[a];
    groups[a].insert(goes_first ? groups[a].begin() : groups[a].end(), groups[b].begin(),
                     groups[b].end());
    groups[b].clear();
    weight[a] += weight[b];
    reach[a] += reach[b];
    for (std::size_t i = 0; i < count; ++i) affinity[i][a] = affinity[a][i] += affinity[b][i];
  }
  std::vector<int> order = first;
  order.insert(order.end(), groups[0].begin(), groups[0].end());
  dd::set_order(order);
}

}  // namespace stator::timed
