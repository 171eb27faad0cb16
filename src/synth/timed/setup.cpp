#include "synth/timed/setup.h"

#include <algorithm>

#include "logic/theory/solver.h"
#include "synth/timed/budgets.h"
#include "synth/timed/reachability.h"

namespace stator::timed {
namespace {

constexpr std::size_t most_jointly_ordered_timers = 5;

// The state that anything but the game's diagrams reads.
std::set<Term> read_by_data(const Encoding& encoding, Terms terms) {
  const Arena& arena = encoding.arena();
  for (const theory::Goal& goal : arena.objectives)
    terms.insert(terms.end(), {goal.cost, goal.when});
  for (const auto& [output, function] : arena.functions) terms.push_back(function);
  for (const arena::Register& stored : arena.registers) {
    if (!encoding.has_bits(stored.value) || stored.value.sort() != theory::Sort::boolean)
      terms.push_back(stored.next);
  }
  for (const int atom : encoding.all({Kind::atom, Kind::loose_atom}))
    terms.push_back(encoding[atom].term);
  return arena.read_now(terms);
}

// Removes from the state each flag that neither `readers` nor the data path depends on.
void forget_unread_flags(Encoding& encoding, std::vector<bdd> readers,
                         const std::set<Term>& pinned) {
  std::set<int> read;
  for (const Clock& clock : encoding.clocks)
    readers.insert(readers.end(), {clock.start, bdd_ithvar(clock.running)});
  for (const StateBit& bit : encoding.state) {
    const Term term = encoding[bit.now].term;
    if (term.sort() != theory::Sort::boolean || pinned.contains(term))
      readers.push_back(bdd_ithvar(bit.now));
  }
  while (!readers.empty()) {
    const std::vector<int> support = dd::support_of(readers.back());
    readers.pop_back();
    for (const int variable : support) {
      if (read.insert(variable).second && encoding[variable].kind == Kind::state)
        readers.push_back(encoding.state_bit(variable).next);
    }
  }
  std::erase_if(encoding.state, [&](const StateBit& bit) { return !read.contains(bit.now); });
}

}  // namespace

Term requirements_of(const Arena& arena) {
  Terms all;
  for (const arena::Conditions* list :
       {&arena.assumptions, &arena.guarantees, &arena.ranges, &arena.separations}) {
    for (const arena::Condition& one : *list) all.push_back(one.formula);
  }
  return conjunction(all);
}

Terms separations_in(const Arena& arena, const std::set<Term>& cone) {
  Terms found;
  for (const arena::Condition& one : arena.separations) {
    const std::set<Term> read = arena.cone_of({one.formula});
    if (std::includes(cone.begin(), cone.end(), read.begin(), read.end()))
      found.push_back(one.formula);
  }
  return found;
}

Game set_up(Encoding& encoding, AtomRelation& atoms, Term turn, Terms outside, bool tracks_data,
            Terms& claims) {
  const Arena& arena = encoding.arena();
  arena::Expander expand(arena.functions);
  std::vector<bdd> safe;
  for (const arena::Conditions* list : {&arena.guarantees, &arena.ranges}) {
    for (const arena::Condition& one : *list) {
      const Term formula = expand(one.formula);
      const Terms read = variables_of(formula);
      const auto is_move = [&](Term variable) { return arena.is_free(variable); };
      const auto is_data = [&](Term v) {
        return !is_control(v) && arena.find_register(v) != nullptr;
      };
      if (reads_data(formula) && quickly_satisfiable(negation(formula)) == false) continue;
      if (std::any_of(read.begin(), read.end(), is_move) ||
          std::none_of(read.begin(), read.end(), is_data)) {
        safe.push_back(encoding.formula(formula));
      } else {
        claims.push_back(formula);
      }
    }
  }
  const auto encode = [&](const arena::Conditions& conditions) {
    std::vector<bdd> encoded;
    for (const arena::Condition& one : conditions) encoded.push_back(encoding.formula(one.formula));
    return encoded;
  };
  const std::vector<bdd> assumptions = encode(arena.assumptions);
  const std::vector<bdd> separations = encode(arena.separations);
  Game game{.encoding = encoding,
            .goals = encode(arena.goals),
            .fairness = encode(arena.fairness),
            .turn = turn};
  for (const arena::Register& stored : arena.registers) {
    if (is_control(stored.value))
      encoding.formula(
          equal(stored.value, theory::constant_of(stored.value.sort(), stored.initial)));
  }
  const bdd tracked = tracks_data ? track_comparisons(encoding) : bddtrue;
  std::vector<bdd> related = safe;
  related.insert(related.end(), assumptions.begin(), assumptions.end());
  outside.insert(outside.end(), claims.begin(), claims.end());
  const std::set<Term> pinned = read_by_data(encoding, outside);
  std::vector<bdd> readers = related;
  for (const auto& more : {separations, game.goals, game.fairness, {tracked}})
    readers.insert(readers.end(), more.begin(), more.end());
  forget_unread_flags(encoding, readers, pinned);
  std::vector<int> first;
  for (int variable = encoding.size(); turn && variable-- > 0;) {
    const Term term = encoding[variable].term;
    if (term == turn || term == arena.previous_of(turn)->value) first.push_back(variable);
  }
  std::stable_sort(first.begin(), first.end(),
                   [&](int a, int b) { return encoding[a].bit > encoding[b].bit; });
  encoding.choose_order(related, first);

  const auto build = [&] {
    const bdd assumed = dd::conjunction(assumptions) & encoding.valid(Kind::output);
    game.assumable = bdd_exist(assumed, encoding.set_of({Kind::output}));
    game.allowed = assumed & dd::conjunction(safe);
    game.breaking = (game.assumable & encoding.valid(Kind::output)) - assumed;
    game.separated = dd::conjunction(separations);
    game.possible =
        encoding.valid(Kind::input) & encoding.valid(Kind::state) & atoms.consistent() & tracked;
    stop_unread_timers(game, pinned);
    game.possible &=
        Reachability(encoding, game.possible & game.allowed & game.separated).states({}).value();
  };
  if (!dd::run_within(budget::diagram_work / 4, build)) {
    throw arena::OutOfScope{"its decision diagrams grow too large"};
  }
  return game;
}

bool learn_order_of_expiries(Game& game) {
  std::vector<int> timers;
  for (int i = 0; i < std::ssize(game.encoding.clocks); ++i) {
    if (!game.encoding.clocks[i].timer.is_deadline) timers.push_back(i);
  }
  const bdd before = game.possible;
  const Reachability reachability(game.encoding, game.possible & game.allowed & game.separated);
  const auto learns = [&](const std::vector<int>& tracked) {
    return dd::run_within(budget::work_for_exact_zones,
                          [&] { game.possible &= reachability.states({tracked}).value(); });
  };
  const bool knows_all = timers.size() <= most_jointly_ordered_timers && learns(timers);
  for (std::size_t i = 0; i < timers.size() && !knows_all; ++i) {
    for (std::size_t j = 0; j < i; ++j) learns({timers[j], timers[i]});
  }
  return game.possible != before;
}

}  // namespace stator::timed
