#include "synth/registers/zielonka.h"

#include <algorithm>
#include <optional>
#include <set>

#include "logic/theory/allowance.h"
#include "synth/registers/acceleration.h"
#include "synth/registers/leap.h"

namespace stator::registers {

using theory::Term;

namespace {

constexpr std::size_t first_accelerated_round = 3;
// The work that a shortcut may do, for each node and each round so far.
constexpr std::uint64_t work_for_rank = 100, work_for_leap = 500;

// The regions of a growing share, and when next to look for a shortcut.
struct History {
  std::vector<Region> regions;
  std::size_t next_shortcut = first_accelerated_round;
  std::size_t pause = 1;

  const Region& ago(std::size_t rounds) const { return regions[regions.size() - rounds]; }
};

class Recursion {
 public:
  Recursion(Player claimant, int patience, Predecessors& predecessors)
      : claimant_(claimant),
        patience_(patience),
        predecessors_(predecessors),
        graph_(predecessors.graph()) {}

  Claim run() {
    for (const std::vector<std::size_t>& component : components_bottom_up(graph_)) {
      if (graph_.nodes[component[0]].is_won) {
        claim_.region[component[0]] = theory::truth(claimant_ == controller);
        if (claimant_ == controller) {
          claim_.rules.push_back({component[0], theory::truth(true), theory::truth(true)});
        }
      } else {
        solve_component(component);
      }
    }
    return std::move(claim_);
  }

 private:
  void solve_component(const std::vector<std::size_t>& component) {
    Subgame subgame;
    for (const std::size_t node : component) subgame.domain[node] = theory::truth(true);
    std::set<Colours> colours;
    for (const std::size_t node : component) {
      std::vector<Outcome>& outcomes = subgame.outcomes[node];
      for (const Edge& edge : graph_.nodes[node].edges) {
        Outcome outcome{{theory::truth(false), theory::truth(false)},
                        subgame.domain.contains(edge.target)};
        if (outcome.stays) {
          colours.insert(edge.colours);
        } else {
          outcome.wins[claimant_] = claim_.region.at(edge.target);
          outcome.wins[other(claimant_)] = negation(outcome.wins[claimant_]);
        }
        outcomes.push_back(outcome);
      }
    }
    const ColourTree& tree =
        claim_.trees.emplace_back(make_colour_tree(graph_.arena.acceptance, colours));
    const Share share = solve(tree, subgame);
    claim_.region.merge(tree.owner == claimant_ ? rest_of(subgame, share.region)
                                                : Region(share.region));
    claim_.rules.insert(claim_.rules.end(), share.rules.begin(), share.rules.end());
  }

  // Returns what the player who does not own `tree` wins.
  Share solve(const ColourTree& tree, const Subgame& subgame) {
    const Player rival = other(tree.owner);
    Share lost;
    for (const auto& [node, formula] : subgame.domain) lost.region[node] = theory::truth(false);
    Rules owners_rules;
    Region earlier = lost.region;
    History history{{lost.region}};
    const Round one_round = [&](Share& grown) {
      Rules unused;
      attract(rival, subgame, grown);
      lose_to_a_child(tree, subgame, grown, unused);
    };
    for (int round = 1;; ++round) {
      attract(rival, subgame, lost);
      owners_rules.clear();
      if (!lose_to_a_child(tree, subgame, lost, owners_rules)) break;
      take_shortcut(subgame, lost, history, one_round, {});
      if (round >= patience_ && !press_on(rival, subgame, round, earlier, lost.region)) break;
      if (round <= patience_ / 2) earlier = lost.region;
    }
    if (rival == claimant_) return lost;
    if (tree.children.empty()) {
      const Region kept = rest_of(subgame, lost.region);
      for (const auto& [node, formula] : kept) {
        if (!predecessors_.is_inhabited(node, formula)) continue;
        const Rule stay = predecessors_.force(rival, subgame, node, aim_at(lost.region));
        owners_rules.push_back({node, formula, stay.steps});
      }
    }
    return {lost.region, owners_rules};
  }

  // Lets the rival try each child's smaller set of colours. If none wins anything, the owner wins
  // by serving the children in turn.
  bool lose_to_a_child(const ColourTree& tree, const Subgame& subgame, Share& lost,
                       Rules& owners_rules) {
    if (tree.children.empty()) return false;
    const Region kept = rest_of(subgame, lost.region);
    if (!is_inhabited(kept)) return false;
    for (std::size_t i = 0; i < tree.children.size(); ++i) {
      const Subgame inner =
          narrow(subgame, kept, lost.region, tree.owner, tree.children[i].colours);
      Share share = solve(tree.children[i], inner);
      const Region gained = rest_of(inner, share.region);
      if (is_inhabited(gained)) {
        for (const auto& [node, formula] : gained) include(lost.region, node, formula);
        if (tree.owner != claimant_) {
          lost.rules.insert(lost.rules.end(), share.rules.begin(), share.rules.end());
        }
        return true;
      }
      for (Rule& rule : share.rules) {
        if (tree.children.size() > 1) rule.turns.emplace_back(&tree, i);
        owners_rules.push_back(rule);
      }
    }
    return false;
  }

  // The subgame on `kept` in which `owner` wins by any edge with a colour outside `colours`.
  Subgame narrow(const Subgame& subgame, const Region& kept, const Region& lost, Player owner,
                 Colours colours) const {
    Subgame inner{kept, subgame.outcomes};
    for (auto& [node, outcomes] : inner.outcomes) {
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        const Edge& edge = graph_.nodes[node].edges[i];
        Outcome& outcome = outcomes[i];
        if (!outcome.stays) continue;
        Term& rivals = outcome.wins[other(owner)];
        rivals = theory::disjunction({rivals, lost.at(edge.target)});
        if ((edge.colours & ~colours) == 0) continue;
        outcome.wins[owner] = theory::disjunction({outcome.wins[owner], kept.at(edge.target)});
        outcome.stays = false;
      }
    }
    return inner;
  }

  void attract(Player player, const Subgame& subgame, Share& share) {
    Region earlier = share.region;
    History history{{share.region}};
    const Round sweep = [&](Share& grown) { attract_once(player, subgame, grown); };
    for (int round = 1; attract_once(player, subgame, share); ++round) {
      take_shortcut(subgame, share, history, sweep, player);
      if (round >= patience_ && !press_on(player, subgame, round, earlier, share.region)) return;
      if (round <= patience_ / 2) earlier = share.region;
    }
  }

  // After a round. A ranking function gives the simpler strategy, but is for `attracted` alone.
  void take_shortcut(const Subgame& subgame, Share& share, History& history, const Round& round,
                     std::optional<Player> attracted) {
    const std::size_t rounds = history.regions.size();
    if (rounds == history.next_shortcut) {
      const auto attempt = [&](std::uint64_t work, const std::function<bool()>& method) {
        const bool was_exact = claim_.is_exact;
        bool grew = false;
        ++depth_;
        theory::within_allowance(work * rounds * subgame.domain.size(), [&] { grew = method(); });
        --depth_;
        if (!grew) claim_.is_exact = was_exact;
        return grew;
      };
      const Term level =
          theory::variable("$level " + std::to_string(depth_), theory::Sort::integer, {.lo = 0});
      const auto by_rank = [&] {
        Share grown = share;
        const Rules rules =
            accelerate(*attracted, subgame, history.ago(1), share.region, predecessors_);
        for (const Rule& rule : rules) add(*attracted, rule, grown);
        share = grown;
        return !rules.empty();
      };
      const auto by_leap = [&](std::size_t stride) {
        const Round strided = [&](Share& grown) {
          for (std::size_t i = 0; i < stride; ++i) round(grown);
        };
        return attempt(work_for_leap, [&] {
          return leap(subgame, history.ago(stride), share, strided, level, predecessors_);
        });
      };
      const bool grew = (attracted && attempt(work_for_rank, by_rank)) || by_leap(1) ||
                        (rounds > first_accelerated_round && by_leap(2));
      history.pause = grew ? first_accelerated_round : 2 * history.pause + 1;
      history.next_shortcut += history.pause;
    }
    history.regions.push_back(share.region);
  }

  bool attract_once(Player player, const Subgame& subgame, Share& share) {
    bool grew = false;
    for (auto entry = subgame.domain.rbegin(); entry != subgame.domain.rend(); ++entry) {
      const std::size_t node = entry->first;
      const Term outside = negation(share.region.at(node));
      if (!predecessors_.is_inhabited(node, theory::conjunction({entry->second, outside})))
        continue;
      const Rule rule = predecessors_.force(player, subgame, node, aim_at(share.region));
      if (!predecessors_.is_inhabited(node, theory::conjunction({rule.region, outside}))) continue;
      add(player, rule, share);
      grew = true;
    }
    return grew;
  }

  // Patience has run out on a growing set. Returns whether to go on with it, now widened.
  bool press_on(Player player, const Subgame& subgame, int round, const Region& earlier,
                Region& region) {
    claim_.is_exact = false;
    if (player == claimant_) return false;
    for (const auto& [node, wider] : extrapolate(earlier, region)) {
      const Term domain = subgame.domain.at(node);
      region[node] = round > 2 * patience_
                         ? domain
                         : predecessors_.tidy(node, theory::conjunction({wider, domain}));
    }
    return true;
  }

  void add(Player player, const Rule& rule, Share& share) {
    include(share.region, rule.node, rule.region);
    if (player == claimant_)
      share.rules.push_back({rule.node, share.region.at(rule.node), rule.steps});
  }

  void include(Region& region, std::size_t node, Term more) {
    region[node] = predecessors_.tidy(node, theory::disjunction({region.at(node), more}));
  }

  Predecessors::Aim aim_at(const Region& region) {
    return [this, &region](std::size_t target) { return predecessors_.after(region.at(target)); };
  }

  Region rest_of(const Subgame& subgame, const Region& region) {
    Region rest;
    for (const auto& [node, formula] : subgame.domain) {
      rest[node] =
          predecessors_.tidy(node, theory::conjunction({formula, negation(region.at(node))}));
    }
    return rest;
  }

  bool is_inhabited(const Region& region) {
    return std::any_of(region.begin(), region.end(), [&](const auto& entry) {
      return predecessors_.is_inhabited(entry.first, entry.second);
    });
  }

  Player claimant_;
  int patience_;
  Predecessors& predecessors_;
  const ControlGraph& graph_;
  Claim claim_;
  int depth_ = 0;  // of the shortcuts under way
};

}  // namespace

Claim solve_for(Player claimant, int patience, Predecessors& predecessors) {
  return Recursion(claimant, patience, predecessors).run();
}

}  // namespace stator::registers
