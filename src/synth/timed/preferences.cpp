#include "synth/timed/preferences.h"

#include <algorithm>

namespace stator::timed {
namespace {

constexpr std::size_t most_compared_costs = 64;

bdd cheapest_by(const bdd& moves, Term cost, Game& game) {
  Encoding& encoding = game.encoding;
  const bdd outputs = encoding.set_of({Kind::output});
  std::vector<Encoding::Case> cases = encoding.cases(cost);
  const auto is_known = [](const Encoding::Case& one) { return one.value.is_constant(); };
  if (std::all_of(cases.begin(), cases.end(), is_known)) {
    std::sort(cases.begin(), cases.end(),
              [](const auto& a, const auto& b) { return a.value.value() < b.value.value(); });
    std::vector<bdd> ranks;
    for (const Encoding::Case& one : cases) ranks.push_back(one.when);
    return preferring(moves, ranks, outputs);
  }
  std::erase_if(cases, [&](const auto& one) { return !dd::intersects(moves, one.when); });
  if (cases.size() > most_compared_costs) {
    throw arena::OutOfScope{"an objective depends on the control in too many ways"};
  }
  bdd best = moves;
  for (const Encoding::Case& rival : cases) {
    const bdd is_open = bdd_relprod(moves, rival.when, outputs);
    for (const Encoding::Case& one : cases) {
      const bdd competes = moves & one.when & is_open;
      if (&one == &rival || !dd::intersects(competes, game.possible)) continue;
      best -= competes & encoding.formula(less(rival.value, one.value));
    }
  }
  return best;
}

}  // namespace

bdd cheapest(bdd moves, const Terms& costs, Game& game, AtomRelation& atoms) {
  Encoding& encoding = game.encoding;
  const int first_new = encoding.size();
  for (const Term cost : costs) {
    const Terms read = variables_of(cost);
    const auto is_move = [&](Term variable) { return encoding.arena().is_free(variable); };
    if (std::any_of(read.begin(), read.end(), is_move)) moves = cheapest_by(moves, cost, game);
  }
  game.possible &= encoding.valid(Kind::input) & encoding.valid(Kind::state) & atoms.consistent();
  // A move that is among the best however a comparison turns out saves the comparator.
  const bdd outputs = encoding.set_of({Kind::output});
  const bdd answered = bdd_exist(moves, outputs) & game.possible;
  for (const int atom : encoding.all({Kind::atom, Kind::loose_atom})) {
    if (atom < first_new) continue;
    const bdd regardless = moves & bdd_appall(answered, moves, bddop_imp, bdd_ithvar(atom));
    if (dd::implies(answered, bdd_exist(regardless, outputs))) moves = regardless;
  }
  return moves;
}

bdd calmest(bdd moves, const Terms& outputs, Encoding& encoding) {
  const bdd all = encoding.set_of({Kind::output});
  for (const Term output : outputs) {
    std::vector<bdd> ranks;
    const arena::Register* stored = encoding.arena().previous_of(output);
    if (output.sort() != theory::Sort::boolean && stored != nullptr &&
        encoding.has_bits(stored->value)) {
      ranks.push_back(encoding.formula(equal(output, stored->value)));
    }
    std::vector<Integer> values = arena::values_of(output);
    std::stable_sort(values.begin(), values.end(),
                     [](const Integer& a, const Integer& b) { return abs(a) < abs(b); });
    for (const Integer& value : values) ranks.push_back(encoding.has_value(output, value));
    moves = preferring(moves, ranks, all);
  }
  return moves;
}

}  // namespace stator::timed
