#include "synth/registers/acceleration.h"

#include <algorithm>
#include <set>

#include "synth/registers/invariants.h"

namespace stator::registers {

using theory::Op;
using theory::Term;
using theory::Terms;

namespace {

constexpr std::size_t max_ranks = 4;
constexpr int max_shrinks = 4;
constexpr int max_loop_rounds = 4;

// It falls with each turn of a loop, and is at least `floor` wherever the loop goes on.
struct Rank {
  Term value;
  Rational floor;
  bool is_moving = false;
};

// Replaces each comparison, in negation normal form, by `change(comparison, holds)`.
Term map_literals(Term formula, bool holds, const std::function<Term(Term, bool)>& change) {
  const Terms& a = formula.args();
  switch (formula.op()) {
    case Op::not_: return map_literals(a[0], !holds, change);
    case Op::and_:
    case Op::or_: {
      Terms parts;
      for (const Term arg : a) parts.push_back(map_literals(arg, holds, change));
      return (formula.op() == Op::and_) == holds ? conjunction(parts) : disjunction(parts);
    }
    case Op::less_equal:
    case Op::less:
    case Op::equal: return change(formula, holds);
    default: return holds ? formula : negation(formula);
  }
}

std::set<Term> comparisons_of(Term region) {
  const Terms found = comparisons_in(region);
  return {found.begin(), found.end()};
}

// A bound `value <= floor` of the attractor suggests `value` as a rank for what lies above it.
std::vector<Rank> guess_ranks(const Region& earlier, const Region& now) {
  std::vector<Rank> ranks;
  const auto suggest = [&](Term difference, bool is_moving) {
    const Rational offset = difference.op() == Op::sum ? difference.value() : Rational(0);
    const Rank rank{difference - theory::number(offset), -offset, is_moving};
    const auto known = std::find_if(ranks.begin(), ranks.end(),
                                    [&](const Rank& other) { return other.value == rank.value; });
    if (known == ranks.end()) return ranks.push_back(rank);
    *known = {rank.value, std::min(known->floor, rank.floor), known->is_moving || is_moving};
  };
  std::set<Term> lasting;  // a bound that moves keeps its left side
  for (const Region* region : {&earlier, &now}) {
    for (const auto& [node, formula] : *region) {
      const std::set<Term> old = comparisons_of(earlier.at(node));
      map_literals(formula, true, [&](Term comparison, bool holds) {
        const Term difference = comparison.args()[0] - comparison.args()[1];
        const bool is_equation = comparison.op() == Op::equal;
        if (holds || is_equation) suggest(difference, !old.contains(comparison));
        if (!holds || is_equation) suggest(-difference, !old.contains(comparison));
        return comparison;
      });
    }
    if (region != &earlier) continue;
    for (const Rank& rank : ranks) lasting.insert(rank.value);
  }
  const auto promise = [&](const Rank& rank) {
    return std::pair(lasting.contains(rank.value), rank.is_moving);
  };
  std::stable_sort(ranks.begin(), ranks.end(),
                   [&](const Rank& a, const Rank& b) { return promise(a) > promise(b); });
  ranks.resize(std::min(ranks.size(), max_ranks));
  return ranks;
}

class Loop {
 public:
  Loop(Player player, const Subgame& subgame, const Region& goal, const Rank& rank,
       Predecessors& predecessors)
      : player_(player), subgame_(subgame), goal_(goal), predecessors_(predecessors) {
    const Term later = predecessors.after(rank.value);
    const Rational gain = rank.value.sort() == theory::Sort::integer ? 1 : ratio(1, 1024);
    falls_ = less_equal(later + theory::number(gain), rank.value);
    holds_ = less_equal(later, rank.value);
    bounded_ = less_equal(theory::number(rank.floor), rank.value);
  }

  // Shrinks the guess until all of it can go round the loop.
  Rules prove(Region guess) {
    for (auto& [node, formula] : guess) {
      formula = theory::conjunction({formula, bounded_, subgame_.domain.at(node)});
    }
    for (int shrinks = 0; shrinks < max_shrinks && adds_to_goal(guess); ++shrinks) {
      Rules rules;
      const Region covered = go_round(guess, rules);
      const auto is_covered = [&](const auto& entry) {
        const auto& [node, formula] = entry;
        return !is_new(node, theory::conjunction({formula, negation(covered.at(node))}));
      };
      if (std::all_of(guess.begin(), guess.end(), is_covered)) return rules;
      guess = covered;
    }
    return {};
  }

 private:
  bool is_new(std::size_t node, Term formula) {
    return predecessors_.is_inhabited(node,
                                      theory::conjunction({formula, negation(goal_.at(node))}));
  }

  bool adds_to_goal(const Region& guess) {
    return std::any_of(guess.begin(), guess.end(),
                       [&](const auto& entry) { return is_new(entry.first, entry.second); });
  }

  // The part of `guess` that can force the goal, or `guess` at a lower rank, never raising it.
  Region go_round(const Region& guess, Rules& rules) {
    Region covered;
    for (const auto& [node, formula] : guess) covered[node] = theory::truth(false);
    const auto aim = [&](std::size_t target) {
      return theory::disjunction(
          {predecessors_.after(goal_.at(target)),
           theory::conjunction({falls_, predecessors_.after(guess.at(target))}),
           theory::conjunction({holds_, predecessors_.after(covered.at(target))})});
    };
    bool grew = true;
    for (int round = 0; grew && round < max_loop_rounds; ++round) {
      grew = false;
      for (const auto& [node, formula] : guess) {
        const Term missing = theory::conjunction({formula, negation(covered.at(node))});
        if (!is_new(node, missing)) continue;
        Rule rule = predecessors_.force(player_, subgame_, node, aim);
        if (!is_new(node, theory::conjunction({rule.region, missing}))) continue;
        rule.region = predecessors_.tidy(node, theory::conjunction({rule.region, formula}));
        covered[node] = rule.region;
        rules.push_back(rule);
        grew = true;
      }
    }
    return covered;
  }

  Player player_;
  const Subgame& subgame_;
  const Region& goal_;
  Predecessors& predecessors_;
  Term falls_, holds_, bounded_;
};

}  // namespace

Region extrapolate(const Region& earlier, const Region& now) {
  Region result;
  for (const auto& [node, formula] : now) {
    const std::set<Term> old = comparisons_of(earlier.at(node));
    result[node] = map_literals(formula, true, [&](Term comparison, bool holds) {
      if (!old.contains(comparison)) return theory::truth(true);
      return holds ? comparison : negation(comparison);
    });
  }
  return result;
}

Rules accelerate(Player player, const Subgame& subgame, const Region& earlier, const Region& now,
                 Predecessors& predecessors) {
  const Region guess = extrapolate(earlier, now);
  for (const Rank& rank : guess_ranks(earlier, now)) {
    Rules rules = Loop(player, subgame, now, rank, predecessors).prove(guess);
    if (!rules.empty()) return rules;
  }
  return {};
}

}  // namespace stator::registers
