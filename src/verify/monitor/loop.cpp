#include "verify/monitor/loop.h"

#include <algorithm>

namespace stator::monitor {

LoopValues::LoopValues(const Formula& formula, const Residuals& residuals,
                       const ResidualFormulas& pending, const LoopTruths& loop)
    : formula_(formula),
      residuals_(residuals),
      period_(loop.size()),
      length_(period_ * (formula.past_depth + 1)) {
  std::size_t past = 0;
  for (const FormulaNode& node : formula.nodes) {
    columns_.push_back(evaluate(node, loop, node.is_past() ? pending[++past] : violated));
    const Column& column = columns_.back();
    first_changes_.push_back(std::find(column.begin(), column.end(), !column[0]) - column.begin());
  }
}

LoopValues::Column LoopValues::evaluate(const FormulaNode& node, const LoopTruths& loop,
                                        Residual remembered) const {
  if (node.is_past()) return past_scan(node, satisfies(remembered));
  if (node.form == Form::until || node.form == Form::release) return future_fixpoint(node);
  if (node.form == Form::some_within || node.form == Form::all_within) return window(node);
  Column column(length_);
  for (std::size_t i = 0; i < length_; ++i) {
    switch (node.form) {
      case Form::atom: column[i] = loop[i % period_][node.a]; break;
      case Form::negated_atom: column[i] = !loop[i % period_][node.a]; break;
      case Form::both: column[i] = columns_[node.a][i] && columns_[node.b][i]; break;
      case Form::either: column[i] = columns_[node.a][i] || columns_[node.b][i]; break;
      case Form::delay: column[i] = columns_[node.a][position(add_steps(i, node.bound))]; break;
      default: column[i] = node.form == Form::truth;
    }
  }
  return column;
}

LoopValues::Column LoopValues::window(const FormulaNode& node) const {
  const bool sought = node.form == Form::some_within;
  Column column(length_, !sought);
  std::int64_t next = -1;  // the nearest step with the truth sought
  for (std::int64_t i = length_ + period_; i-- > 0;) {
    if (columns_[node.a][position(i)] == sought) next = i;
    if (i < std::ssize(column) && next >= 0 && next - i <= node.bound) column[i] = sought;
  }
  return column;
}

LoopValues::Column LoopValues::future_fixpoint(const FormulaNode& node) const {
  Column column(length_);
  bool again = !node.is_strong;
  for (std::size_t i = length_ + period_; i-- > 0;) {
    again = unfold(node, position(i), again);
    column[position(i)] = again;
  }
  return column;
}

LoopValues::Column LoopValues::past_scan(const FormulaNode& node, bool before) const {
  Column column(length_);
  for (std::size_t i = 0; i < length_; ++i) {
    column[i] = node.form == Form::previous ? before : unfold(node, i, before);
    before = node.form == Form::previous ? columns_[node.a][i] : column[i];
  }
  return column;
}

bool LoopValues::unfold(const FormulaNode& node, std::size_t step, bool again) const {
  const bool a = columns_[node.a][step], b = columns_[node.b][step];
  const bool is_until = node.form == Form::until || node.form == Form::since;
  return is_until ? b || (a && again) : b && (a || again);
}

bool LoopValues::satisfies(Residual residual, std::int64_t clock) const {
  return residuals_.holds(residual, [&](const Obligation& obligation) -> bool {
    if (obligation.node == start_node) return columns_[formula_.root][0];
    const FormulaNode& node = formula_.nodes[obligation.node];
    const std::int64_t last = obligation.count - (obligation.is_clocked() ? clock
                                                  : obligation.is_window  ? 0
                                                                          : 1);
    switch (node.form) {
      case Form::delay: return columns_[node.a][position(last)];
      case Form::some_within: return occurs_by(node.a, true, last);
      case Form::all_within: return !occurs_by(node.a, false, last);
      default: return columns_[obligation.node][0];
    }
  });
}

bool LoopValues::occurs_by(int node, bool truth, std::int64_t last) const {
  const std::size_t change = first_changes_[node];
  return columns_[node][0] == truth || (change < length_ && std::int64_t(change) <= last);
}

std::size_t LoopValues::position(std::int64_t step) const {
  const std::size_t index = step;
  return index < length_ ? index : length_ - period_ + index % period_;
}

}  // namespace stator::monitor
