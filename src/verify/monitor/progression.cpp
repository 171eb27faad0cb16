#include "verify/monitor/progression.h"

#include <algorithm>
#include <utility>

namespace stator::monitor {

namespace {

constexpr Residual not_yet_expanded = -1;

Residual residual_of(bool truth) { return truth ? satisfied : violated; }

}  // namespace

ResidualFormulas initial_residuals(const Formula& formula, Residuals& residuals) {
  ResidualFormulas pending = {residuals.owing({.node = start_node})};
  for (const FormulaNode& node : formula.nodes) {
    if (node.is_past()) pending.push_back(residual_of(!node.is_strong));
  }
  return pending;
}

Progression::Progression(const Formula& formula, Residuals& residuals,
                         const ResidualFormulas& before, std::optional<std::int64_t> clock,
                         std::function<bool(int)> read)
    : formula_(formula),
      residuals_(residuals),
      before_(before),
      clock_(clock),
      read_(std::move(read)),
      nodes_(formula.nodes.size(), not_yet_expanded) {
  for (std::size_t i = 0; i < formula.nodes.size(); ++i) {
    if (formula.nodes[i].is_past()) past_nodes_.push_back(i);
  }
}

ResidualFormulas Progression::after() {
  ResidualFormulas pending = {of_residual(before_[0])};
  for (const int past : past_nodes_) {
    const FormulaNode& node = formula_.nodes[past];
    pending.push_back(of_node(node.form == Form::previous ? node.a : past));
  }
  return pending;
}

Residual Progression::of_node(int node) {
  if (nodes_[node] == not_yet_expanded) nodes_[node] = expand(node);
  return nodes_[node];
}

Residual Progression::expand(int index) {
  const FormulaNode& node = formula_.nodes[index];
  const auto next_step = [&] { return residuals_.owing({.node = index}); };
  const auto last_step = [&] {
    const auto place = std::lower_bound(past_nodes_.begin(), past_nodes_.end(), index);
    return of_residual(before_[1 + (place - past_nodes_.begin())]);
  };
  switch (node.form) {
    case Form::truth: return satisfied;
    case Form::falsity: return violated;
    case Form::atom: return residual_of(read_(node.a));
    case Form::negated_atom: return residual_of(!read_(node.a));
    case Form::both:
    case Form::either:
      return join(node.form == Form::both, of_node(node.a), [&] { return of_node(node.b); });
    case Form::delay: return residuals_.owing({.node = index, .count = node.bound});
    case Form::some_within:
    case Form::all_within: return of_window(index, node.bound);
    case Form::until:
    case Form::release: return unfold(node, node.form == Form::until, next_step);
    case Form::previous: return last_step();
    case Form::since:
    case Form::trigger: return unfold(node, node.form == Form::since, last_step);
  }
  return violated;
}

Residual Progression::of_residual(Residual residual) {
  if (residual <= satisfied) return residual;
  if (const auto found = progressed_.find(residual); found != progressed_.end()) {
    return found->second;
  }
  const Residuals::Decision at = residuals_.decision(residual);
  const Residual through =
      join(true, of_obligation(at.obligation), [&] { return of_residual(at.then); });
  const Residual result = join(false, through, [&] { return of_residual(at.otherwise); });
  return progressed_[residual] = result;
}

Residual Progression::of_obligation(const Obligation& obligation) {
  if (obligation.node == start_node) return of_node(formula_.root);
  if (obligation.is_clocked()) return of_clocked(obligation);
  if (obligation.is_window) return of_window(obligation.node, obligation.count);
  const FormulaNode& node = formula_.nodes[obligation.node];
  if (node.form != Form::delay) return of_node(obligation.node);
  if (obligation.count == 1) return of_node(node.a);
  return residuals_.owing(
      {.age = obligation.age + 1, .node = obligation.node, .count = obligation.count - 1});
}

Residual Progression::of_clocked(const Obligation& obligation) {
  const FormulaNode& node = formula_.nodes[obligation.node];
  if (clock_ == obligation.count) return of_node(node.a);
  const auto again = [&] { return residuals_.owing(obligation); };
  if (node.form == Form::delay) return again();
  return join(node.form == Form::all_within, of_node(node.a), again);
}

Residual Progression::of_window(int index, std::int64_t count) {
  const FormulaNode& node = formula_.nodes[index];
  if (count == 0) return of_node(node.a);
  const bool all = node.form == Form::all_within;
  return join(all, of_node(node.a), [&] {
    return residuals_.owing(
        {.node = index, .rank = all ? -count : count, .count = count - 1, .is_window = true});
  });
}

Residual Progression::unfold(const FormulaNode& node, bool is_until,
                             const std::function<Residual()>& again) {
  return join(!is_until, of_node(node.b), [&] { return join(is_until, of_node(node.a), again); });
}

Residual Progression::join(bool all, Residual first, const std::function<Residual()>& second) {
  if (first == residual_of(!all)) return first;
  return all ? residuals_.both(first, second()) : residuals_.either(first, second());
}

}  // namespace stator::monitor
