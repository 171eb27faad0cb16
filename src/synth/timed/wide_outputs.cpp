#include "synth/timed/wide_outputs.h"

#include <algorithm>

#include "logic/theory/projection.h"
#include "logic/theory/walk.h"
#include "synth/abstraction/partition.h"
#include "synth/game/interval.h"
#include "synth/timed/budgets.h"
#include "synth/timed/tidy.h"

namespace stator::timed {
namespace {

theory::Skolem exact_functions(const theory::SkolemProblem& problem) {
  theory::Skolem result = skolemize(problem);
  if (result.fault || !result.is_exact) {
    throw arena::OutOfScope{"no function was found for '" + problem.outputs[0].name() + "'"};
  }
  for (Term& function : result.functions) function = tidied(function);
  return result;
}

}  // namespace

WideOutputs::WideOutputs(Arena& arena, arena::Names& names) : arena_(arena) {
  std::remove_copy_if(arena.outputs.begin(), arena.outputs.end(), std::back_inserter(wide_),
                      is_control);
  if (wide_.empty()) return;
  theory::Substitution dependent = arena.functions;
  std::erase_if(dependent, [&](const auto& entry) {
    const std::set<Term> read = arena.read_now({entry.second});
    return std::none_of(wide_.begin(), wide_.end(), [&](Term one) { return read.contains(one); });
  });
  expand_ = arena::Expander(dependent);

  for (arena::Register& stored : arena.registers) {
    if (is_control(stored.value)) stored.next = with_choices(stored.next, names);
  }
  for (arena::Timer& timer : arena.timers) {
    timer.start = with_choices(timer.start, names);
    timer.keep = with_choices(timer.keep, names);
  }
  for (arena::Conditions* list : {&arena.goals, &arena.fairness, &arena.separations}) {
    for (arena::Condition& one : *list) one.formula = with_choices(one.formula, names);
  }
  if (choices_.size() > budget::choices) {
    throw arena::OutOfScope{"its timers and state depend on too many comparisons of wide outputs"};
  }
  for (const auto& [choice, comparison] : choices_) arena.outputs.push_back(choice);
  for (std::size_t i = 0; !choices_.empty() && i < 1U << choices_.size(); ++i) {
    arena.outputs.push_back(vetoes_.emplace_back(names.flag(wide_[0].name() + "_veto")));
  }

  theory::Dependence reads_wide(wide_);
  Terms relations;
  for (arena::Conditions* list : {&arena.guarantees, &arena.ranges}) {
    std::erase_if(*list, [&](const arena::Condition& one) {
      const Term formula = expand_(one.formula);
      if (reads_wide(formula)) relations.push_back(formula);
      return reads_wide(formula);
    });
  }
  form_groups(relations);
}

Term WideOutputs::with_choices(Term formula, arena::Names& names) {
  theory::Dependence reads_wide(wide_);
  const Term expanded = expand_(formula);
  if (!reads_wide(expanded)) return formula;
  theory::Substitution replaced;
  for (Terms open = {expanded}; !open.empty();) {
    const Term term = open.back();
    open.pop_back();
    if (!reads_wide(term) || !replaced.emplace(term, term).second) continue;
    if (!is_comparison(term)) {
      replaced.erase(term);
      open.insert(open.end(), term.args().begin(), term.args().end());
      continue;
    }
    auto known = std::find_if(choices_.begin(), choices_.end(),
                              [&](const auto& entry) { return entry.second == term; });
    if (known == choices_.end()) known = choices_.insert(known, {names.flag("$choice"), term});
    replaced[term] = known->first;
  }
  return substitute(expanded, replaced);
}

void WideOutputs::form_groups(const Terms& relations) {
  Terms chosen;
  for (const auto& [choice, comparison] : choices_) chosen.push_back(iff(choice, comparison));
  Terms items = relations;
  for (const theory::Goal& goal : arena_.objectives) items.push_back(expand_(goal.cost));
  const std::size_t first_output = items.size();
  items.insert(items.end(), wide_.begin(), wide_.end());
  items.push_back(conjunction(chosen));
  std::vector<Terms> outputs;
  for (const Term item : items) {
    Terms& read = outputs.emplace_back(variables_of(item));
    std::erase_if(read, [&](Term one) { return std::count(wide_.begin(), wide_.end(), one) == 0; });
  }
  for (const std::vector<std::size_t>& members : abstraction::connected(outputs)) {
    Group group;
    Terms parts;
    for (const std::size_t i : members) {
      if (i < relations.size()) {
        parts.push_back(items[i]);
      } else if (i < first_output) {
        group.problem.goals.push_back({items[i], arena_.objectives[i - relations.size()].when});
      } else if (i + 1 < items.size()) {
        group.problem.outputs.push_back(items[i]);
      }
    }
    if (group.problem.outputs.empty()) continue;
    group.problem.relation = conjunction(parts);
    Term domain;
    if (members.back() + 1 == items.size()) {
      domain = feasible_ = project(theory::conjunction({group.problem.relation, items.back()}),
                                   group.problem.outputs);
    } else {
      const theory::Skolem solved = exact_functions(group.problem);
      group.functions = solved.functions;
      domain = solved.domain;
    }
    for (const Term part : conjuncts_of(domain)) {
      arena_.guarantees.push_back({part, "the requirements on " + group.problem.outputs[0].name()});
    }
    groups_.push_back(std::move(group));
  }
}

Terms WideOutputs::terms() const {
  Terms all;
  for (const Group& group : groups_) all.push_back(group.problem.relation);
  for (const auto& [choice, comparison] : choices_) all.push_back(comparison);
  return all;
}

bool WideOutputs::is_choice(Term output) const {
  return std::any_of(choices_.begin(), choices_.end(),
                     [&](const auto& entry) { return entry.first == output; });
}

bool WideOutputs::is_veto(Term output) const {
  return std::count(vetoes_.begin(), vetoes_.end(), output) > 0;
}

Term WideOutputs::valuation(std::size_t index, bool of_comparisons) const {
  Terms literals;
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    const Term term = of_comparisons ? choices_[i].second : choices_[i].first;
    literals.push_back((index >> i) % 2 == 1 ? term : negation(term));
  }
  return conjunction(literals);
}

// Where several pull, each does so only while its deadline is pending.
std::vector<theory::Goal> WideOutputs::distances_to_goals(const Game& game) const {
  Encoding& encoding = game.encoding;
  std::vector<std::pair<bdd, Term>> goals;
  for (const Clock& clock : encoding.clocks) {
    if (clock.timer.is_deadline)
      goals.emplace_back(!encoding.state_bit(clock.running).next, clock.timer.running);
  }
  for (const bdd& goal : game.goals) goals.emplace_back(goal, theory::truth(true));
  std::vector<theory::Goal> distances;
  const Term zero = theory::number(0);
  for (const auto& [goal, is_pending] : goals) {
    for (const auto& [choice, comparison] : choices_) {
      const bdd holds = encoding.formula(choice);
      const bdd with = bdd_restrict(goal, holds), without = bdd_restrict(goal, !holds);
      const bool helps = dd::implies(without, with), hinders = dd::implies(with, without);
      const Term excess = comparison.args()[0] - comparison.args()[1];
      const bool is_equation = comparison.op() == theory::Op::equal;
      if (helps && !hinders)
        distances.push_back({is_equation ? abs(excess) : max(excess, zero), is_pending});
      if (hinders && !helps && !is_equation)
        distances.push_back({max(theory::number(1) - excess, zero), is_pending});
    }
  }
  if (distances.size() == 1) distances[0].when = theory::truth(true);
  return distances;
}

// A valuation that no value realises needs no veto.
Term WideOutputs::vetoes_for(bdd& moves, const Game& game) const {
  Encoding& encoding = game.encoding;
  std::vector<int> later;
  for (const int variable : encoding.all({Kind::output})) {
    const Term output = encoding[variable].term;
    if (is_choice(output) || output == game.turn) later.push_back(variable);
  }
  const bdd free = dd::variable_set(later);
  const bdd situations = bdd_exist(moves, free) & game.possible;
  const bdd feasible = encoding.formula(feasible_);
  Terms respected;
  bdd fixed = bddtrue;
  for (std::size_t i = 0; i < vetoes_.size(); ++i) {
    const bdd picked = encoding.formula(valuation(i, false));
    const bdd is_allowed = bdd_relprod(moves, picked, free);
    const game::Interval needed{(situations & bdd_relprod(feasible, picked, free)) - is_allowed,
                                situations & is_allowed};
    const bdd veto = small_function(without_variables(needed, encoding.all({Kind::loose_atom})));
    fixed &= bdd_biimp(encoding.formula(vetoes_[i]), veto);
    if (dd::is_false(veto)) continue;
    respected.push_back(implies(dd::is_true(veto) ? theory::truth(true) : vetoes_[i],
                                negation(valuation(i, true))));
  }
  moves &= fixed;
  return conjunction(respected);
}

theory::Substitution WideOutputs::functions_for(bdd& moves, const Game& game, bool approaches) {
  theory::Substitution functions(choices_.begin(), choices_.end());
  for (const Group& group : groups_) {
    Terms found = group.functions;
    if (found.empty()) {
      theory::SkolemProblem problem = group.problem;
      problem.relation = theory::conjunction({problem.relation, vetoes_for(moves, game)});
      if (approaches && problem.goals.empty()) problem.goals = distances_to_goals(game);
      found = exact_functions(problem).functions;
    }
    for (std::size_t i = 0; i < found.size(); ++i) functions[group.problem.outputs[i]] = found[i];
  }
  return functions;
}

}  // namespace stator::timed
