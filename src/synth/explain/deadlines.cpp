#include "synth/explain/deadlines.h"

#include <algorithm>
#include <map>

#include "synth/explain/formulas.h"

namespace stator::explain {

namespace {

constexpr std::int64_t largest_sum_of_bounds = std::int64_t{1} << 40;

bool is_deadline(const spec::Expr& expr) {
  return expr.op == spec::Op::eventually_within && expr.from < expr.to;
}

// `ends` is by the place of a deadline.
spec::ExprPtr postponed(const spec::ExprPtr& expr, const std::map<std::size_t, std::int64_t>& ends,
                        std::map<spec::ExprPtr, spec::ExprPtr>& known) {
  if (!expr->is_temporal) return expr;
  if (const auto found = known.find(expr); found != known.end()) return found->second;
  spec::Expr copy = *expr;
  for (spec::ExprPtr& arg : copy.args) arg = postponed(arg, ends, known);
  if (const auto end = ends.find(copy.place.offset); end != ends.end() && is_deadline(copy)) {
    copy.to = std::max(copy.to, end->second);
  }
  return known[expr] = std::make_shared<spec::Expr>(std::move(copy));
}

}  // namespace

std::vector<Deadline> deadlines_in(const std::vector<spec::Requirement>& requirements) {
  std::map<std::size_t, Deadline> by_place;
  for (const spec::Requirement& each : requirements) {
    walk({each.formula}, [&](const spec::ExprPtr& expr) {
      const std::size_t offset = expr->place.offset;
      if (is_deadline(*expr)) by_place.insert({offset, {each.label, offset, expr->from, expr->to}});
      return expr->is_temporal;
    });
  }
  std::vector<Deadline> deadlines;
  deadlines.reserve(by_place.size());
  for (const auto& [offset, deadline] : by_place) deadlines.push_back(deadline);
  return deadlines;
}

void lengthen(spec::Spec& spec, const std::vector<Deadline>& deadlines, std::int64_t steps) {
  std::map<std::size_t, std::int64_t> ends;
  for (const Deadline& deadline : deadlines) ends[deadline.offset] = deadline.to + steps;
  std::map<spec::ExprPtr, spec::ExprPtr> known;
  for (spec::Requirement& guarantee : spec.guarantees) {
    guarantee.formula = postponed(guarantee.formula, ends, known);
  }
}

std::int64_t sum_of_bounds(const spec::Spec& spec) {
  std::int64_t sum = 0;
  for (const auto* requirements : {&spec.assumptions, &spec.guarantees}) {
    walk(formulas_of(*requirements), [&](const spec::ExprPtr& expr) {
      const bool is_next = expr->op == spec::Op::next || expr->op == spec::Op::weak_next;
      sum += is_next ? 1 : std::min(expr->to, largest_sum_of_bounds - sum);
      return expr->is_temporal;
    });
  }
  return sum;
}

}  // namespace stator::explain
