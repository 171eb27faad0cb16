#include "synth/timed/solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/theory/allowance.h"
#include "logic/theory/solver.h"
#include "logic/theory/walk.h"
#include "support/diagnostic.h"
#include "synth/arena/definitions.h"
#include "synth/arena/patience.h"
#include "synth/arena/retiming.h"
#include "synth/timed/budgets.h"
#include "synth/timed/eager.h"
#include "synth/timed/exact.h"
#include "synth/timed/induction.h"
#include "synth/timed/preferences.h"
#include "synth/timed/reachability.h"
#include "synth/timed/refutation.h"
#include "synth/timed/setup.h"
#include "synth/timed/wide_outputs.h"

namespace stator::timed {
namespace {

using Take = std::function<void(const Solution&)>;

Term cost_of(const theory::Goal& goal) { return ite(goal.when, goal.cost, theory::number(0)); }

// No safe move of `exact` is better than the one that is made.
Term is_unbeaten(const Arena& exact) {
  theory::Substitution rival = exact.functions;
  for (const Term output : exact.outputs) {
    rival[output] = theory::fresh_variable(output.sort(), output.range());
  }
  arena::Expander as_rival(rival);
  Term is_better = theory::truth(false);
  for (auto goal = exact.objectives.rbegin(); goal != exact.objectives.rend(); ++goal) {
    const Term own = cost_of(*goal), other = as_rival(own);
    is_better = theory::disjunction(
        {less(other, own), theory::conjunction({equal(other, own), is_better})});
  }
  const Term is_safe = as_rival(conjunction(formulas_of(exact.guarantees)));
  return negation(theory::conjunction({is_safe, is_better}));
}

bool is_deadline(const arena::Timer& timer) { return timer.is_deadline; }
bool has_deadline(const Arena& arena) {
  return std::any_of(arena.timers.begin(), arena.timers.end(), is_deadline);
}

std::size_t count_goals(const Arena& arena) {
  return arena.goals.size() + std::count_if(arena.timers.begin(), arena.timers.end(), is_deadline);
}

// One is at most half as long as any of several others.
bool has_urgent_deadline(const Arena& arena) {
  std::multiset<std::int64_t> durations;
  for (const arena::Timer& timer : arena.timers) {
    if (timer.is_deadline) durations.insert(timer.duration);
  }
  return durations.size() > 2 && 2 * count_goals(arena) <= arena::most_control_values &&
         2 * *durations.begin() <= *std::next(durations.begin());
}

Term add_turn(Arena& arena, arena::Names& names) {
  const std::size_t goals = count_goals(arena);
  if (goals < 2 || goals > arena::most_control_values) return {};
  const std::size_t slots = has_urgent_deadline(arena) ? 2 * goals - 2 : goals;
  const theory::Range range{Rational(0), Rational(slots - 1)};
  const Term turn = theory::variable(names.fresh("next_turn"), theory::Sort::integer, range);
  arena.outputs.push_back(turn);
  arena.registers.push_back(
      {theory::variable(names.fresh("turn"), theory::Sort::integer, range), turn, 0});
  return turn;
}

class PartSolver {
 public:
  // `claims` are further ones, which a strategy must meet. With `tracks_data`, the control follows
  // what wide registers do from step to step.
  PartSolver(Arena arena, const Terms& claims, bool tracks_data, arena::Names& names,
             const Take& take)
      : arena_(std::move(arena)),
        tracks_data_(tracks_data),
        take_(take),
        requirements_(requirements_of(arena_)),
        wide_(arena_, names),
        turn_(add_turn(arena_, names)),
        encoding_(arena_),
        atoms_(encoding_),
        data_{claims, requirements_},
        game_(set_up(encoding_, atoms_, turn_, wide_.terms(), tracks_data, data_.claims)) {
    for (const Term output : arena_.outputs) {
      const bool is_helper = wide_.is_choice(output) || wide_.is_veto(output) || output == turn_;
      if (is_control(output) && !is_helper) ports_.push_back(output);
    }
    log_detail(fmt::format("{} bits of control state, {} timers, {} comparisons of data",
                           encoding_.state.size(), encoding_.clocks.size(),
                           encoding_.all({Kind::atom, Kind::loose_atom}).size()));
  }

  // An eager or a pessimistic strategy gives up moves that win, which under objectives only
  // liveness excuses.
  std::optional<Verdict> run() {
    const bool is_adaptive = !arena_.objectives.empty();
    if (!is_adaptive && is_won_eagerly()) return Verdict::won;
    bool is_lost = false;
    if (std::count_if(arena_.timers.begin(), arena_.timers.end(), is_deadline) > 1) {
      attempt([&] { is_lost = is_lost_to_steady_requests(game_); },
              3 * budget::work_for_exact_zones);
    }
    if (is_lost) return Verdict::lost;
    SafeRegion region{true, bddtrue, game_.allowed};
    attempt([&] { region = solve_exactly(game_, Outlook::optimistic); });
    if (!region.is_won) return Verdict::lost;
    if (is_won_lazily(region)) return Verdict::won;
    if (is_adaptive && arena_.goals.empty()) return std::nullopt;
    if (is_adaptive && is_won_eagerly()) return Verdict::won;
    if (!has_loose_atoms()) return std::nullopt;
    region = {};
    attempt([&] { region = solve_exactly(game_, Outlook::pessimistic); });
    return region.is_won && is_won_lazily(region) ? std::optional(Verdict::won) : std::nullopt;
  }

  // Which timers can expire in which order is worked out only if the game is lost without that.
  bool is_won_eagerly() {
    for (const bool knows_order : {false, true}) {
      bool is_new = !knows_order;
      if (knows_order) attempt([&] { is_new = learn_order_of_expiries(game_); });
      for (const Outlook outlook : {Outlook::pessimistic, Outlook::optimistic}) {
        if (!is_new || (outlook == Outlook::optimistic && !has_loose_atoms())) continue;
        std::optional<EagerStrategies> strategies;
        attempt([&] { strategies.emplace(game_, outlook); });
        if (strategies && strategies->is_won() && some_schedule_wins(*strategies)) return true;
      }
    }
    return false;
  }

  // The deadlines that no safe run is free of for good.
  std::vector<arena::Timer> recurring_deadlines() {
    std::vector<arena::Timer> found;
    Game game = game_;
    for (const Clock& clock : encoding_.clocks) {
      game.goals = {encoding_.state_bit(clock.running).next};
      attempt([&] {
        if (clock.timer.is_deadline && !can_starve(game, game.possible & game.allowed, {}))
          found.push_back(clock.timer);
      });
    }
    return found;
  }

  const std::string& obstacle() const { return obstacle_; }
  bool has_loose_atoms() const { return !encoding_.all({Kind::loose_atom}).empty(); }

 private:
  void attempt(const std::function<void()>& method, std::int64_t work = budget::diagram_work) {
    try {
      if (!dd::run_within(work, method)) {
        throw arena::OutOfScope{"its decision diagrams grow too large"};
      }
    } catch (const arena::OutOfScope& limit) {
      log_detail(obstacle_ = limit.reason);
    }
  }

  bdd without_turn(const bdd& moves) {
    return turn_ ? moves & encoding_.has_value(turn_, 0) : moves;
  }

  bool is_won_lazily(const SafeRegion& region) {
    log_detail("trying the strategy that waits as long as it may");
    const auto moves = [&] {
      const bdd safe = arena_.objectives.empty() ? region.moves & game_.separated : region.moves;
      return without_turn(
          preferring(safe | game_.breaking, {!game_.breaking}, encoding_.set_of({Kind::output})));
    };
    return wins(moves, region.states);
  }

  // Round robin is the quicker way to take turns, and a token the smaller.
  bool some_schedule_wins(const EagerStrategies& strategies) {
    log_detail("trying the eager strategy");
    if (wins([&] { return without_turn(strategies.moves(Schedule::priority)); }, bddtrue))
      return true;
    if (!turn_) return false;
    std::vector<Schedule> schedules = {Schedule::round_robin, Schedule::token};
    if (!has_deadline(arena_)) std::swap(schedules[0], schedules[1]);
    if (has_urgent_deadline(arena_)) schedules.push_back(Schedule::alternating);
    return std::any_of(schedules.begin(), schedules.end(), [&](Schedule schedule) {
      log_detail(schedule == Schedule::token ? "trying a token"
                 : schedule == Schedule::round_robin
                     ? "trying round robin"
                     : "trying round robin with an urgent deadline");
      return wins([&] { return strategies.moves(schedule); }, bddtrue, schedule,
                  strategies.requests(schedule));
    });
  }

  bool wins(const std::function<bdd()>& moves, const bdd& invariant,
            Schedule schedule = Schedule::priority, const std::vector<Request>& requests = {}) {
    Strategy strategy{.invariant = invariant};
    std::optional<bdd> steps;
    attempt([&] { steps = complete_and_check(moves(), strategy); });
    if (!steps || !take_) return steps.has_value();
    Terms decided = ports_;
    std::copy_if(arena_.outputs.begin(), arena_.outputs.end(), std::back_inserter(decided),
                 [&](Term output) { return wide_.is_veto(output); });
    if (turn_) decided.push_back(turn_);
    take_({arena_, strategy.functions, &encoding_, *steps, decided, turn_, schedule, requests});
    return true;
  }

  std::optional<bdd> complete_and_check(bdd moves, Strategy& strategy) {
    strategy.functions = wide_.functions_for(moves, game_, tracks_data_);
    strategy.functions.insert(arena_.functions.begin(), arena_.functions.end());
    Game game = game_;
    arena::Expander expand(strategy.functions);
    Terms costs;
    for (const theory::Goal& goal : arena_.objectives) costs.push_back(expand(cost_of(goal)));
    if (!costs.empty()) moves = cheapest(moves, costs, game, atoms_);
    strategy.moves = calmest(moves, ports_, encoding_);
    Gauges gauges;
    if (tracks_data_) {
      gauges = find_gauges(encoding_, strategy.functions);
      game.possible &= gauges.meaning & encoding_.valid(Kind::input) &
                       encoding_.valid(Kind::state) & atoms_.consistent();
    }
    return check_closed_loop(game, strategy, data_, gauges.all);
  }

  dd::BddSession session_;
  Arena arena_;
  bool tracks_data_;
  const Take& take_;
  Term requirements_;
  WideOutputs wide_;
  Term turn_;
  Encoding encoding_;
  AtomRelation atoms_;
  DataClaims data_;
  Game game_;
  Terms ports_;  // the free control outputs of the specification
  std::string obstacle_ = "no strategy that was tried could be shown to win";
};

// With nothing to decide, the requirements only have to be proved.
bool is_won_by_definitions(const Arena& arena, Terms claims, const Take& take) {
  if (!arena.outputs.empty() || !arena.timers.empty() || !arena.goals.empty()) return false;
  for (const arena::Conditions* list : {&arena.guarantees, &arena.ranges, &arena.separations}) {
    for (const arena::Condition& one : *list) claims.push_back(one.formula);
  }
  const Term assumed = conjunction(formulas_of(arena.assumptions));
  if (!holds_by_induction(arena, arena.functions, assumed, requirements_of(arena), claims))
    return false;
  if (take) take({arena, arena.functions});
  return true;
}

// A controller that serves a recurring deadline eagerly never rests, so it first tries to wait for
// most of the time, and then for half.
bool is_won_patiently(const Arena& arena, arena::Names& names, const Take& take) {
  constexpr std::int64_t shortest_wait = 16, least_margin = 3;
  constexpr std::size_t most_waits = 2;  // more are a scan, which should not wait
  if (!take || !arena.objectives.empty() || !has_deadline(arena)) return false;
  arena::Names trial_names = names;
  std::vector<arena::Timer> recurring =
      PartSolver(arena, {}, false, trial_names, take).recurring_deadlines();
  std::erase_if(recurring,
                [](const arena::Timer& timer) { return timer.duration < shortest_wait; });
  for (const int share : {16, 2}) {
    if (recurring.empty() || recurring.size() > most_waits) break;
    const arena::Names before = names;
    Arena patient = arena;
    for (const arena::Timer& timer : recurring) {
      add_patience(patient, timer.running, std::max(timer.duration / share, least_margin), names);
    }
    if (PartSolver(std::move(patient), {}, false, names, take).is_won_eagerly()) return true;
    names = before;
  }
  return false;
}

Verdict solve_with_guesses(const Arena& part, arena::Names& names, const Take& take) {
  std::string obstacle;
  for (const bool guesses : {true, false}) {
    Arena arena = part;
    if (guesses && !complete_definitions(arena)) continue;
    Terms claims;
    if (guesses && !part.objectives.empty()) claims.push_back(is_unbeaten(part));
    retime(arena, names);
    if (is_won_by_definitions(arena, claims, take)) return Verdict::won;
    if (is_won_patiently(arena, names, take)) return Verdict::won;
    for (const bool tracks_data : {false, true}) {
      PartSolver solver(arena, claims, tracks_data, names, take);
      const std::optional<Verdict> verdict = solver.run();
      if (verdict == Verdict::won || (verdict && !guesses)) return *verdict;
      obstacle = solver.obstacle();
      if (verdict || !solver.has_loose_atoms()) break;
    }
  }
  throw arena::OutOfScope{obstacle};
}

}  // namespace

Verdict solve(const Arena& part, arena::Names& names, const Take& take) {
  Verdict verdict = Verdict::lost;
  try {
    const auto task = [&] { verdict = solve_with_guesses(part, names, take); };
    if (theory::within_allowance(budget::solver_work, task)) return verdict;
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
  }
  throw arena::OutOfScope{"its arithmetic is too hard for the solver"};
}

bool can_keep_assumptions(const Arena& whole) {
  if (whole.assumptions.empty()) return true;
  Arena arena = whole;
  const Term assumed = conjunction(formulas_of(arena.assumptions));
  const std::set<Term> cone = arena.cone_of({assumed});
  std::erase_if(arena.timers,
                [&](const arena::Timer& timer) { return !cone.contains(timer.running); });
  const dd::BddSession session;
  Encoding encoding(arena);
  const bdd kept = encoding.formula(assumed);
  const bdd separated = encoding.formula(conjunction(separations_in(arena, cone)));
  const bdd possible = encoding.valid(Kind::input) & AtomRelation(encoding).consistent();
  const bdd outputs = encoding.valid(Kind::output);
  const bdd loose = encoding.set_of({Kind::loose_atom});
  const bdd keeps =
      bdd_exist(possible, loose) &
      bdd_appall(possible & outputs, kept, bddop_imp, loose & encoding.set_of({Kind::output}));
  const bdd is_free = bdd_exist(keeps, encoding.set_of({Kind::input, Kind::atom}));
  const bdd states = encoding.valid(Kind::state);
  const bdd steps = states & possible & outputs & kept;
  const bdd reached = Reachability(encoding, steps).states({}).value();
  return dd::implies(reached & steps, separated) && dd::implies(reached & states, is_free);
}

}  // namespace stator::timed
