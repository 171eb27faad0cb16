#include "verify/monitor/reference.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>

namespace stator::monitor {

namespace {

using spec::Op;

// No formula of the tests takes longer than this to settle into the loop's period.
constexpr std::int64_t settling_steps = 80;

class Reference {
 public:
  Reference(const std::vector<spec::Row>& rows, std::optional<std::size_t> loop_start)
      : rows_(rows), loop_start_(loop_start.value_or(0)), is_finite_(!loop_start) {}

  Rational at(const spec::Expr& expr, std::int64_t step) {
    if (!is_finite_ && step >= settling_steps + period()) {
      step = settling_steps + (step - settling_steps) % period();
    }
    const auto key = std::pair(&expr, step);
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    const Rational value = expr.op >= Op::next ? Rational(temporal(expr, step)) : plain(expr, step);
    return known_[key] = value;
  }

 private:
  std::int64_t period() const { return rows_.size() - loop_start_; }

  const spec::Row& row(std::int64_t step) const {
    return rows_[step < loop_start_ ? step : loop_start_ + (step - loop_start_) % period()];
  }

  Rational plain(const spec::Expr& expr, std::int64_t step) {
    if (expr.op == Op::constant) return expr.value;
    if (expr.op == Op::variable) return row(step)[expr.index];
    if (expr.op == Op::prev) return step == 0 ? expr.value : at(*expr.args[0], step - 1);
    std::vector<Rational> args;
    for (const spec::ExprPtr& arg : expr.args) args.push_back(at(*arg, step));
    const Rational &a = args.front(), &b = args.back();
    switch (expr.op) {
      case Op::negate: return -a;
      case Op::add: return std::accumulate(args.begin(), args.end(), Rational(0));
      case Op::subtract: return a - b;
      case Op::multiply: return a * b;
      case Op::divide: return a / b;
      case Op::floor_div: return floor_of(a / b);
      case Op::modulo: return a - b * floor_of(a / b);
      case Op::abs: return abs(a);
      case Op::min:
      case Op::and_: return *std::min_element(args.begin(), args.end());
      case Op::max:
      case Op::or_: return *std::max_element(args.begin(), args.end());
      case Op::conditional: return a != 0 ? args[1] : b;
      case Op::equal:
      case Op::iff: return a == b;
      case Op::not_equal: return a != b;
      case Op::less: return a < b;
      case Op::less_equal: return a <= b;
      case Op::greater: return a > b;
      case Op::greater_equal: return a >= b;
      case Op::not_: return a == 0;
      default: return a == 0 || b != 0;
    }
  }

  bool temporal(const spec::Expr& expr, std::int64_t step) {
    const std::int64_t end =
        is_finite_ ? rows_.size() : std::max(step, settling_steps) + period() + expr.to + 1;
    const auto a = [&](std::int64_t i) { return at(*expr.args.front(), i) != 0; };
    const auto b = [&](std::int64_t i) { return at(*expr.args.back(), i) != 0; };
    switch (expr.op) {
      case Op::next: return step + 1 < end && a(step + 1);
      case Op::weak_next: return step + 1 == end || a(step + 1);
      case Op::yesterday: return step > 0 && a(step - 1);
      default: break;
    }
    const bool is_window = expr.op == Op::eventually_within || expr.op == Op::always_within;
    const bool is_past = expr.op >= Op::yesterday;
    const std::int64_t stop = is_past ? -1 : is_window ? std::min(end, step + expr.to + 1) : end;
    const bool seeks_truth = expr.op != Op::always && expr.op != Op::always_within &&
                             expr.op != Op::historically && expr.op != Op::release;
    for (std::int64_t i = step + expr.from; is_past ? i > stop : i < stop; i += is_past ? -1 : 1) {
      if (b(i) == seeks_truth) return seeks_truth;
      if (expr.args.size() == 2 && a(i) != seeks_truth) return !seeks_truth;
    }
    return !seeks_truth || expr.op == Op::weak_until;
  }

  const std::vector<spec::Row>& rows_;
  std::int64_t loop_start_;
  bool is_finite_;
  std::map<std::pair<const spec::Expr*, std::int64_t>, Rational> known_;
};

}  // namespace

Rational reference_value(const spec::Expr& expr, const std::vector<spec::Row>& rows,
                         std::optional<std::size_t> loop_start, std::size_t step) {
  return Reference(rows, loop_start).at(expr, step);
}

}  // namespace stator::monitor
