#include "synth/abstraction/cover.h"

#include <algorithm>
#include <utility>

#include "logic/theory/projection.h"
#include "logic/theory/skolem.h"

namespace stator::abstraction {

using theory::Assignment;
using theory::Term;
using theory::Terms;

namespace {

constexpr int max_reachability_steps = 130;
constexpr std::int64_t max_reachability_work = 150'000;
constexpr int max_failures_per_round = 8;
constexpr int max_inexact_choices = 64;
// With more groups, a diagram grows unless each domain's variable lies beside its group's atoms.
constexpr std::size_t max_groups_unordered = 5;

void move_last_variable_after(int anchor) {
  std::vector<int> order;
  const int last = bdd_varnum() - 1;
  for (int level = 0; level <= last; ++level) {
    const int variable = bdd_level2var(level);
    if (variable != last) order.push_back(variable);
    if (variable == anchor) order.push_back(last);
  }
  bdd_clrvarblocks();
  bdd_setvarorder(order.data());
}

class CoverSearch {
 public:
  CoverSearch(const CoverRequest& request, Reactions& reactions, Domains& domains)
      : problem_(request.problem),
        structure_(request.structure),
        solution_(request.solution),
        every_move_(request.every_move),
        reactions_(reactions),
        domains_(domains),
        meaning_(cover_.meaning) {
    meaning_ = Meaning(problem_, solution_.signal_variables);
    cover_.choices.resize(structure_.groups.size());
    cover_.conditions = meaning_.variables(structure_.predicates);
    std::vector<int> state = variables_of(solution_.latches);
    for (const int input : meaning_.variables(structure_.boolean_inputs)) state.push_back(input);
    boolean_state_ = game::variable_set(state);
    boolean_outputs_ = game::variable_set(meaning_.variables(structure_.boolean_outputs));
    outputs_ = boolean_outputs_ & game::variable_set(meaning_.variables(structure_.atoms));
    if (every_move_) stop_pretending();
  }

  std::optional<Cover> run() {
    bdd relevant = meaning_.function(reactions_.possible_predicates());
    if (!every_move_ && !problem_.game.finite) relevant &= !steps_already_won();
    bdd states = game::initial_state(solution_.latches);
    for (bdd before = bddfalse; states.id() != before.id();) {
      before = states;
      cover_.steps = states & relevant;
      if (!fill_gaps()) return {};
      const bdd moves = every_move_ ? solution_.moves : available_moves();
      states |= states_within(solution_.latches, moves & relevant, solution_.winning);
    }
    drop_spare_choices();
    cover_.moves = available_moves();
    return cover_;
  }

 private:
  // Here the true values of the atoms reach the controller. A helpful value may then stand in for
  // the other only if the strategy allows it wherever it allows that one.
  void stop_pretending() {
    const bdd moves = solution_.moves & solution_.winning;
    for (const int atom : structure_.atoms) {
      const bdd if_true = bdd_restrict(moves, bdd_ithvar(meaning_.variable(atom)));
      const bdd if_false = bdd_restrict(moves, bdd_nithvar(meaning_.variable(atom)));
      if (!game::is_false(if_false - if_true)) structure_.helps_if_false[atom] = true;
      if (!game::is_false(if_true - if_false)) structure_.helps_if_true[atom] = true;
    }
  }

  // The steps from which every trace is accepted, as after a broken assumption.
  bdd steps_already_won() const {
    const bdd signals = game::variable_set(solution_.signal_variables);
    for (bdd won = bddtrue;;) {
      const bdd stays = solution_.moves & after_step(won, solution_.latches);
      const bdd fewer = bdd_forall(stays, signals);
      if (fewer.id() == won.id()) return bdd_forall(stays, outputs_);
      won = fewer;
    }
  }

  bdd available_moves() const {
    bdd moves = solution_.moves;
    for (std::size_t i = 0; i < structure_.groups.size(); ++i) {
      bdd some = bddfalse;
      for (const Choice& choice : cover_.choices[i]) {
        some |= choice.available & supported_by(choice, structure_.groups[i], structure_, meaning_);
      }
      moves &= some;
    }
    return moves;
  }

  // Those of `steps` with no available move, provided that some input gives one; the solver then
  // holds that input.
  std::optional<bdd> find_gap(const bdd& steps) {
    const bdd gaps = steps & !bdd_exist(available_moves(), outputs_);
    if (game::is_false(gaps) || !solver_.check({meaning_.term(bdd_exist(gaps, boolean_state_))})) {
      return {};
    }
    return gaps;
  }

  bool fill_gaps() {
    int failures = 0;
    bdd steps = cover_.steps;
    while (const std::optional<bdd> gaps = find_gap(steps)) {
      const Assignment inputs = solver_.model(structure_.inputs);
      const bdd conditions = meaning_.point(cover_.conditions, solver_);
      const bdd state = bdd_satoneset(bdd_restrict(*gaps, conditions), boolean_state_, bddfalse);
      const bdd wanted =
          bdd_exist(bdd_restrict(solution_.moves, state & conditions), boolean_outputs_);
      if (solver_.check({instantiate(meaning_.term(wanted), inputs)})) {
        add_choices(inputs, wanted, conditions);
        continue;
      }
      reactions_.learn(inputs, wanted, meaning_);
      steps &= !(state & conditions);
      if (++failures == max_failures_per_round) break;
    }
    return failures == 0;
  }

  // The solver holds outputs that put the atoms inside `wanted`.
  void add_choices(const Assignment& inputs, const bdd& wanted, const bdd& conditions) {
    Assignment solution = inputs;
    for (const Group& group : structure_.groups) solution.merge(solver_.model(group.outputs));
    const Cube valuation = fewest_demands(solution, wanted);
    for (std::size_t i = 0; i < structure_.groups.size(); ++i) {
      const Group& group = structure_.groups[i];
      Cube own = valuation;
      std::erase_if(own, [&](Literal literal) {
        return !std::binary_search(group.atoms.begin(), group.atoms.end(), literal.signal);
      });
      const bdd move = conditions & meaning_.function(own);
      const auto serves = [&](const Choice& choice) {
        return !game::is_false(move & choice.available &
                               supported_by(choice, group, structure_, meaning_));
      };
      if (std::any_of(cover_.choices[i].begin(), cover_.choices[i].end(), serves)) continue;
      std::erase_if(own, [&](Literal literal) { return !structure_.is_demand(literal); });
      cover_.choices[i].push_back(make_choice(group, own, solution));
    }
  }

  // The atoms' values at `solution`, with as many given up as `wanted` permits.
  Cube fewest_demands(const Assignment& solution, const bdd& wanted) const {
    Cube valuation;
    for (const int atom : structure_.atoms) {
      valuation.push_back({atom, evaluate(problem_.signals[atom], solution) != 0});
    }
    bdd point = meaning_.function(valuation);
    for (Literal& literal : valuation) {
      const Literal opposite{literal.signal, !literal.value};
      if (!structure_.is_demand(literal) || structure_.is_demand(opposite)) continue;
      const bdd relaxed =
          bdd_restrict(point, meaning_.function(Cube{literal})) & meaning_.function(Cube{opposite});
      if (game::is_false(relaxed & wanted)) continue;
      point = relaxed;
      literal = opposite;
    }
    return valuation;
  }

  Choice make_choice(const Group& group, const Cube& demands, const Assignment& solution) {
    Choice choice{{}, conjunction(formulas_of(demands, problem_))};
    if (const std::optional<Term> exact = domains_.find(choice.relation, group.outputs)) {
      choice.domain = *exact;
    } else {
      if (++inexact_choices_ > max_inexact_choices) {
        throw Error(Status::unknown, "cannot solve " + to_text(choice.relation) + " for all inputs",
                    {}, "give the variables in its products bounded types");
      }
      const theory::Skolem skolem = theory::skolemize(
          {.relation = choice.relation, .outputs = group.outputs, .seeds = {solution}});
      choice.domain = skolem.domain;
      choice.functions = skolem.functions;
    }
    ensure(evaluate(choice.domain, solution) != 0, "a choice's domain misses one of its solutions");
    for (const int atom : group.atoms) {
      const Literal literal{atom, evaluate(problem_.signals[atom], solution) != 0};
      if (!structure_.is_demand(literal)) continue;
      if (std::binary_search(demands.begin(), demands.end(), literal) ||
          !solver_.check({choice.relation, negation(formula_of(literal, problem_))})) {
        choice.demands.push_back(literal);
      }
    }
    choice.available = condition_for(choice.domain, group);
    return choice;
  }

  bdd condition_for(Term domain, const Group& group) {
    if (domain.is_true() || !solver_.check({negation(domain)})) return bddtrue;
    for (const int variable : cover_.conditions) {
      if (meaning_.formula(variable) == domain) return bdd_ithvar(variable);
      if (meaning_.formula(variable) == negation(domain)) return bdd_nithvar(variable);
    }
    const int variable = meaning_.add(domain);
    if (structure_.groups.size() > max_groups_unordered && variable == bdd_varnum() - 1) {
      move_last_variable_after(meaning_.variable(group.atoms.back()));
    }
    cover_.conditions.push_back(variable);
    return bdd_ithvar(variable);
  }

  // A later choice often makes an earlier one needless, and each one costs hardware.
  void drop_spare_choices() {
    for (std::vector<Choice>& choices : cover_.choices) {
      for (std::size_t i = 0; i < choices.size() && choices.size() > 1;) {
        const bdd available = std::exchange(choices[i].available, bddfalse);
        if (find_gap(cover_.steps)) {
          choices[i++].available = available;
        } else {
          choices.erase(choices.begin() + static_cast<std::ptrdiff_t>(i));
        }
      }
    }
  }

  const Problem& problem_;
  Structure structure_;
  const game::Solution& solution_;
  bool every_move_;
  Reactions& reactions_;
  Domains& domains_;
  Cover cover_;
  Meaning& meaning_;
  theory::Solver solver_;
  bdd boolean_state_;  // sets of variables: the latches and the Boolean inputs,
  bdd boolean_outputs_;
  bdd outputs_;  // and the Boolean outputs with the atoms
  int inexact_choices_ = 0;
};

}  // namespace

std::optional<Term> Domains::find(Term relation, const Terms& outputs) {
  const auto [entry, is_new] = known_.try_emplace(relation);
  if (!is_new) return entry->second;
  try {
    entry->second = project(relation, outputs);
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
  }
  return entry->second;
}

std::optional<Cover> find_cover(const CoverRequest& request, Reactions& reactions,
                                Domains& domains) {
  return CoverSearch(request, reactions, domains).run();
}

bdd supported_by(const Choice& choice, const Group& group, const Structure& structure,
                 const Meaning& meaning) {
  bdd result = bddtrue;
  for (const int atom : group.atoms) {
    for (const bool value : {false, true}) {
      const Literal literal{atom, value};
      if (structure.is_demand(literal) &&
          !std::binary_search(choice.demands.begin(), choice.demands.end(), literal)) {
        result &= game::literal_of(meaning.variable(atom), !value);
      }
    }
  }
  return result;
}

bdd states_within(const game::Latches& latches, const bdd& moves, const bdd& bound) {
  std::optional<bdd> reached;
  game::run_within(max_reachability_work, [&] {
    reached = game::reachable_states(latches, moves, max_reachability_steps);
  });
  return reached.value_or(bound);
}

}  // namespace stator::abstraction
