// Reductions by polarity. split.cpp has the decomposition.
#include "synth/game/reduce.h"

#include <algorithm>
#include <set>
#include <unordered_map>

namespace stator::game {
namespace {

constexpr unsigned helps = 1;
constexpr unsigned harms = 2;

// For each subformula, whether its truth helps the controller, harms it, or both.
std::unordered_map<Ltl, unsigned> polarities(const Game& game) {
  std::unordered_map<Ltl, unsigned> polarity;
  for (const Ltl assumption : game.assumptions) polarity[assumption] |= harms;
  for (const Ltl guarantee : game.guarantees) polarity[guarantee] |= helps;
  std::vector<Ltl> roots = game.assumptions;
  roots.insert(roots.end(), game.guarantees.begin(), game.guarantees.end());
  const std::vector<Ltl> order = subformulas(roots);
  for (auto formula = order.rbegin(); formula != order.rend(); ++formula) {
    unsigned inherited = polarity.at(*formula);
    if (formula->op() == LtlOp::iff) inherited = helps | harms;
    if (formula->op() == LtlOp::not_ && inherited != (helps | harms)) inherited ^= helps | harms;
    for (const Ltl arg : formula->args()) polarity[arg] |= inherited;
  }
  return polarity;
}

// Beyond this, a round of a fixpoint for each step of a bound takes seconds.
constexpr std::int64_t long_bound = 4096;

bool has_long_bound(Ltl formula) { return formula.to() - formula.from() >= long_bound; }

Ltl rebound(Ltl formula, Ltl arg, bool stronger) {
  constexpr std::int64_t short_bound = 62;
  const bool is_deadline = formula.op() == LtlOp::eventually_within;
  const std::int64_t from = formula.from();
  if (is_deadline == stronger) return make_ltl(formula.op(), {arg}, from, from + short_bound);
  const Ltl endless = make_ltl(is_deadline ? LtlOp::eventually : LtlOp::always, {arg});
  return make_ltl(formula.op(), {endless}, from, from);
}

}  // namespace

Ltl formula_of(const Game& game) {
  const Ltl assumed = make_ltl(LtlOp::and_, game.assumptions);
  const Ltl guaranteed = make_ltl(LtlOp::and_, game.guarantees);
  return (!assumed) | guaranteed;
}

std::vector<std::string> signal_names(const Game& game, bool outputs) {
  std::vector<std::string> names;
  for (const Signal& signal : game.signals) {
    if (signal.is_output == outputs) names.push_back(signal.name);
  }
  return names;
}

std::map<std::string, bool> fix_monotone_signals(Game& game, bool for_circuit) {
  std::map<std::string, bool> fixed;
  for (bool changed = true; changed;) {
    changed = false;
    const std::unordered_map<Ltl, unsigned> polarity = polarities(game);
    const std::vector<Ltl> assumed_list = subformulas(game.assumptions);
    const std::set<Ltl> assumed(assumed_list.begin(), assumed_list.end());
    const auto image = [&](int index) {
      const Ltl formula = ltl_signal(index);
      const Signal& signal = game.signals[index];
      const bool spared =
          for_circuit && (signal.is_output ? assumed.contains(formula) : game.finite);
      if (spared || polarity.at(formula) == (helps | harms)) return formula;
      changed = true;
      const bool value = (polarity.at(formula) == helps) == signal.is_output;
      if (signal.is_output) fixed[signal.name] = value;
      return ltl_constant(value);
    };
    game.assumptions = substitute(game.assumptions, image);
    game.guarantees = substitute(game.guarantees, image);
  }
  return fixed;
}

std::optional<Game> without_long_bounds(const Game& game, Bias bias) {
  const std::vector<Ltl> parts = subformulas({formula_of(game)});
  if (std::none_of(parts.begin(), parts.end(), has_long_bound)) return std::nullopt;
  const std::unordered_map<Ltl, unsigned> polarity = polarities(game);
  const LtlRule rule = [&](Ltl formula, const std::vector<Ltl>& args) {
    if (!has_long_bound(formula) || polarity.at(formula) == (helps | harms)) {
      return with_args(formula, args);
    }
    return rebound(formula, args[0], (polarity.at(formula) == helps) == (bias == Bias::harder));
  };
  Game tilted = game;
  tilted.assumptions = rewrite(game.assumptions, rule);
  tilted.guarantees = rewrite(game.guarantees, rule);
  if (formula_of(tilted) == formula_of(game)) return std::nullopt;
  return tilted;
}

}  // namespace stator::game
