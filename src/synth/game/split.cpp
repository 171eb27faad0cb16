// Decomposition by outputs (Finkbeiner, Geier and Passing, NFM 2021). Requirements are cut into
// conjuncts, and conjuncts that share an output stay together.
#include <algorithm>
#include <numeric>
#include <set>

#include "synth/game/reduce.h"

namespace stator::game {
namespace {

class Cutter {
 public:
  std::vector<Ltl> conjuncts(const std::vector<Ltl>& formulas) {
    std::vector<Ltl> all;
    std::set<Ltl> seen{Ltl()};
    for (const Ltl formula : formulas) {
      for (const Ltl part : cut(formula)) {
        if (seen.insert(part).second) all.push_back(part);
      }
    }
    return all;
  }

 private:
  const std::vector<Ltl>& cut(Ltl formula) {
    if (!parts_.contains(formula)) parts_.emplace(formula, cut_operator(formula));
    return parts_.at(formula);
  }

  std::vector<Ltl> cut_operator(Ltl formula) {
    switch (formula.op()) {
      case LtlOp::and_: return conjuncts(formula.args());
      case LtlOp::always:
      case LtlOp::always_within:
      case LtlOp::next:
      case LtlOp::weak_next: return distribute(formula, 0);
      case LtlOp::or_: return cut_disjunction(formula);
      default: return {formula};
    }
  }

  // An implication is cut by its conclusion; a true choice between conjunctions is left whole.
  std::vector<Ltl> cut_disjunction(Ltl formula) {
    std::vector<std::size_t> divisible;
    for (std::size_t i = 0; i < formula.args().size(); ++i) {
      if (cut(formula.args()[i]).size() > 1) divisible.push_back(i);
    }
    return divisible.size() == 1 ? distribute(formula, divisible[0]) : std::vector{formula};
  }

  std::vector<Ltl> distribute(Ltl formula, std::size_t operand) {
    std::vector<Ltl> args = formula.args();
    std::vector<Ltl> parts = cut(args[operand]);
    for (Ltl& part : parts) {
      args[operand] = part;
      part = with_args(formula, args);
    }
    return parts;
  }

  std::map<Ltl, std::vector<Ltl>> parts_;
};

std::vector<int> signals_in(const std::vector<Ltl>& formulas) {
  std::vector<int> signals;
  for (const Ltl part : subformulas(formulas)) {
    if (part.op() == LtlOp::signal) signals.push_back(part.signal());
  }
  std::sort(signals.begin(), signals.end());
  return signals;
}

class Splitter {
 public:
  explicit Splitter(const Game& game) : game_(game), leader_(game.signals.size()) {
    std::iota(leader_.begin(), leader_.end(), 0);
    for (const Ltl assumption : game.assumptions) {
      const bool is_list = assumption.op() == LtlOp::and_;
      for (const Ltl part : is_list ? assumption.args() : std::vector{assumption}) {
        if (part != Ltl()) assumptions_.push_back(linked(part));
      }
    }
    for (const Ltl guarantee : game.guarantees) {
      std::vector<Conjunct>& cut = guarantees_.emplace_back();
      for (const Ltl conjunct : cutter_.conjuncts({guarantee})) cut.push_back(linked(conjunct));
    }
  }

  std::vector<Part> parts() {
    const std::map<int, std::vector<Ltl>> groups = guarantees_by_group();
    // No part would keep an assumption about outputs that no guarantee reads.
    const bool has_orphan =
        std::any_of(assumptions_.begin(), assumptions_.end(), [&](const Conjunct& assumption) {
          return group_of(assumption) != no_output && !groups.contains(group_of(assumption));
        });
    if (has_orphan || game_.finite) return {{game_.assumptions, game_.guarantees, true}};
    std::vector<Part> result;
    for (const auto& [group, guarantees] : groups) {
      const std::vector<Ltl> relevant = assumptions_for(group, guarantees);
      result.push_back({relevant, guarantees, relevant.size() == assumptions_.size()});
    }
    return result;
  }

 private:
  static constexpr int no_output = -1;

  struct Conjunct {
    Ltl formula;
    std::vector<int> signals;
    int output = no_output;  // any one that it reads
  };

  int find(int signal) {
    while (leader_[signal] != signal) signal = leader_[signal] = leader_[leader_[signal]];
    return signal;
  }

  Conjunct linked(Ltl formula) {
    Conjunct conjunct{formula, signals_in({formula})};
    for (const int signal : conjunct.signals) {
      if (!game_.signals[signal].is_output) continue;
      if (conjunct.output == no_output) conjunct.output = signal;
      leader_[find(signal)] = find(conjunct.output);
    }
    return conjunct;
  }

  int group_of(const Conjunct& conjunct) {
    return conjunct.output == no_output ? no_output : find(conjunct.output);
  }

  // A guarantee that lies in one group keeps its shape, which makes the smaller automaton.
  std::map<int, std::vector<Ltl>> guarantees_by_group() {
    std::map<int, std::vector<Ltl>> groups;
    for (std::size_t i = 0; i < guarantees_.size(); ++i) {
      std::map<int, std::vector<Ltl>> own;
      for (const Conjunct& part : guarantees_[i]) own[group_of(part)].push_back(part.formula);
      if (own.size() == 1) own.begin()->second = {game_.guarantees[i]};
      for (const auto& [group, parts] : own) {
        groups[group].insert(groups[group].end(), parts.begin(), parts.end());
      }
    }
    return groups;
  }

  // Those that shared signals connect to the guarantees, and that read no other group's outputs.
  std::vector<Ltl> assumptions_for(int group, const std::vector<Ltl>& guarantees) {
    std::vector<bool> reached(game_.signals.size());
    for (const int signal : signals_in(guarantees)) reached[signal] = true;
    std::vector<bool> taken(assumptions_.size());
    for (bool grew = true; grew;) {
      grew = false;
      for (std::size_t i = 0; i < assumptions_.size(); ++i) {
        const std::vector<int>& signals = assumptions_[i].signals;
        const int owner = group_of(assumptions_[i]);
        const bool connected =
            std::any_of(signals.begin(), signals.end(), [&](int s) { return reached[s]; });
        if (taken[i] || !(owner == no_output ? connected : owner == group)) continue;
        for (const int signal : signals) reached[signal] = true;
        taken[i] = grew = true;
      }
    }
    std::vector<Ltl> relevant;
    for (std::size_t i = 0; i < assumptions_.size(); ++i) {
      if (taken[i]) relevant.push_back(assumptions_[i].formula);
    }
    return relevant;
  }

  const Game& game_;
  Cutter cutter_;
  std::vector<int> leader_;
  std::vector<Conjunct> assumptions_;
  std::vector<std::vector<Conjunct>> guarantees_;
};

}  // namespace

Game restricted(const Game& game, const std::vector<Ltl>& assumptions,
                const std::vector<Ltl>& guarantees) {
  std::vector<Ltl> requirements = assumptions;
  requirements.insert(requirements.end(), guarantees.begin(), guarantees.end());
  const std::vector<int> used = signals_in(requirements);
  const auto renumber = [&](int signal) {
    return ltl_signal(std::lower_bound(used.begin(), used.end(), signal) - used.begin());
  };
  Game part{.finite = game.finite, .moore = game.moore, .fixed_order = game.fixed_order};
  for (const int signal : used) part.signals.push_back(game.signals[signal]);
  part.assumptions = substitute(assumptions, renumber);
  part.guarantees = substitute(guarantees, renumber);
  return part;
}

std::vector<Part> split(const Game& game) { return Splitter(game).parts(); }

}  // namespace stator::game
