#include "verify/monitor/clocks.h"

#include <algorithm>

namespace stator::monitor {

namespace {

constexpr std::int64_t shortest_clocked_bound = 8;
constexpr std::size_t most_tested_conjuncts = 64;

// By node: whether it, or a node below it, passes the test.
template <class Test>
std::vector<bool> nodes_above(const Formula& formula, const Test& test) {
  std::vector<bool> found;
  for (const FormulaNode& node : formula.nodes) {
    found.push_back(node.form >= Form::both &&
                    (test(node) || found[node.a] || (node.b >= 0 && found[node.b])));
  }
  return found;
}

// By node: whether it can begin in many steps of one undecided disjunction.
std::vector<bool> floating_nodes(const Formula& formula) {
  const std::vector<bool> is_temporal =
      nodes_above(formula, [](const FormulaNode& node) { return node.form >= Form::delay; });
  std::vector<bool> is_alternative(formula.nodes.size()), floats(formula.nodes.size());
  for (std::size_t i = formula.nodes.size(); i-- > 0;) {
    const FormulaNode& node = formula.nodes[i];
    if (!is_temporal[i]) continue;
    const auto pass_on = [&](int operand, bool has_choice) {
      if (operand < 0 || (!has_choice && !is_alternative[i])) return;
      is_alternative[operand] = true;
      if (floats[i] || node.form > Form::delay) floats[operand] = true;
    };
    bool a_has_choice = true, b_has_choice = true;
    if (node.form == Form::both || node.form == Form::delay || node.form == Form::all_within) {
      a_has_choice = b_has_choice = false;
    }
    if (node.form == Form::either || node.form == Form::until) a_has_choice = is_temporal[node.b];
    if (node.form == Form::either || node.form == Form::release) b_has_choice = is_temporal[node.a];
    pass_on(node.a, a_has_choice);
    pass_on(node.b, b_has_choice);
  }
  return floats;
}

// The steps from the one that left an obligation to the last one that it reads.
std::int64_t steps_left(const Obligation& obligation) {
  return obligation.count + (obligation.is_window ? 1 : 0);
}

Obligation on_clock(const Obligation& obligation, std::int64_t clock) {
  return {.age = Obligation::clocked,
          .node = obligation.node,
          .count = add_steps(clock, steps_left(obligation))};
}

}  // namespace

ClockPlan::ClockPlan(const Formula& formula) {
  const auto is_long = [](const FormulaNode& node) { return node.bound >= shortest_clocked_bound; };
  const std::vector<bool> has_long = nodes_above(formula, is_long);
  has_clocks_ = has_long[formula.root];
  floats_ = floating_nodes(formula);
  for (std::size_t i = 0; i < formula.nodes.size(); ++i) {
    const FormulaNode& node = formula.nodes[i];
    takes_clock_.push_back(node.form == Form::delay ? has_long[i] : is_long(node));
  }
}

ClockedParts ClockPlan::split(const Formula& formula, Residuals& residuals, Residual residual,
                              std::optional<std::int64_t> clock) const {
  if (!has_clocks_) return {residual};
  ClockedParts parts;
  const auto is_fresh = [&](const Obligation& each) {
    return !each.is_clocked() && takes_clock_[each.node] &&
           steps_left(each) == formula.nodes[each.node].bound;
  };
  const std::vector<Obligation> all = residuals.obligations_of(residual);
  for (const Obligation& each : all) {
    if (!each.is_clocked() && !is_fresh(each) && all.size() > most_tested_conjuncts) continue;
    if (residuals.assuming(residual, each, false) != violated) continue;
    residual = residuals.assuming(residual, each, true);
    if (each.is_clocked()) {
      parts.running.push_back(residuals.owing(each));
    } else if (is_fresh(each)) {
      parts.started.push_back(residuals.owing(on_clock(each, 0)));
    } else {
      parts.untimed = residuals.both(parts.untimed, residuals.owing(each));
    }
  }
  const auto starts_clock = [&](const Obligation& each) {
    return is_fresh(each) && !floats_[each.node];
  };
  const std::vector<Obligation> rest = residuals.obligations_of(residual);
  if (std::ranges::any_of(rest, &Obligation::is_clocked)) {
    parts.running.push_back(clock ? with_clock(residuals, residual, *clock) : residual);
  } else if (std::ranges::any_of(rest, starts_clock)) {
    parts.started.push_back(with_clock(residuals, residual, 0));
  } else {
    parts.untimed = residuals.both(parts.untimed, residual);
  }
  return parts;
}

Residual ClockPlan::with_clock(Residuals& residuals, Residual residual, std::int64_t clock) const {
  return residuals.replaced(residual, [&](const Obligation& each) {
    const bool stays = each.is_clocked() || !takes_clock_[each.node] || floats_[each.node];
    return stays ? each : on_clock(each, clock);
  });
}

// A residual is monotone in its obligations. An earlier deadline implies a later one, and a window
// that closes later implies one that closes earlier.
Subsumption subsumption_of(const Formula& formula, const std::vector<Obligation>& obligations) {
  const auto clocks_only = [&](Form form) {
    return std::ranges::all_of(obligations, [&](const Obligation& each) {
      return !each.is_clocked() || formula.nodes[each.node].form == form;
    });
  };
  if (clocks_only(Form::some_within)) return {Subsumption::Keeps::oldest};
  if (clocks_only(Form::all_within)) return {Subsumption::Keeps::newest};
  if (obligations.size() > 1) return {};
  const FormulaNode& delayed = formula.nodes[formula.nodes[obligations[0].node].a];
  return {.gap = delayed.form == Form::all_within ? add_steps(delayed.bound, 1) : 1};
}

}  // namespace stator::monitor
