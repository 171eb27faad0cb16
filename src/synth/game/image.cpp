// Range computation by output splitting (Coudert, Berthet and Madre, 1989). The steps are split on
// the next value of one latch after another. Variables are quantified as soon as no later latch
// reads them, so that equal remainders meet and are solved once.
#include "synth/game/image.h"

#include <algorithm>
#include <unordered_map>

#include "logic/bdd/diagrams.h"

namespace stator::game {

Image::Image(Latches latches) : latches_(std::move(latches)), unread_(latches_.size()) {
  std::sort(latches_.begin(), latches_.end(), [](const Latch& a, const Latch& b) {
    return bdd_var2level(a.variable) < bdd_var2level(b.variable);
  });
  std::vector<bool> read(bdd_varnum());
  for (std::size_t i = latches_.size(); i-- > 0;) {
    std::vector<int> last_read_here;
    for (const int variable : support_of(latches_[i].next)) {
      if (!read[variable]) last_read_here.push_back(variable);
      read[variable] = true;
    }
    unread_[i] = variable_set(last_read_here);
  }
  std::vector<int> others;
  for (int variable = 0; variable < bdd_varnum(); ++variable) {
    if (!read[variable]) others.push_back(variable);
  }
  never_read_ = variable_set(others);
}

bdd Image::operator()(const bdd& steps) const {
  // Top down: the distinct remainders before each latch, and where its two values lead.
  std::vector<bdd> remainders{bdd_exist(steps, never_read_)};
  std::vector<std::vector<std::size_t>> branches(latches_.size());
  for (std::size_t i = 0; i < latches_.size(); ++i) {
    std::vector<bdd> following;
    std::unordered_map<int, std::size_t> index;
    for (const bdd& remainder : remainders) {
      count_pass(remainder);
      for (const int operation : {bddop_diff, bddop_and}) {
        const bdd rest = bdd_appex(remainder, latches_[i].next, operation, unread_[i]);
        const auto [entry, is_new] = index.emplace(rest.id(), following.size());
        if (is_new) following.push_back(rest);
        branches[i].push_back(entry->second);
      }
    }
    remainders = std::move(following);
  }
  // Bottom up, from remainders that are all constant by now.
  for (std::size_t i = latches_.size(); i-- > 0;) {
    std::vector<bdd> states;
    for (std::size_t j = 0; j < branches[i].size(); j += 2) {
      states.push_back(bdd_ite(bdd_ithvar(latches_[i].variable), remainders[branches[i][j + 1]],
                               remainders[branches[i][j]]));
    }
    remainders = std::move(states);
  }
  return remainders[0];
}

}  // namespace stator::game
