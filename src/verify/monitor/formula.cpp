#include "verify/monitor/formula.h"

#include <algorithm>
#include <map>
#include <utility>

namespace stator::monitor {

namespace {

class Normaliser {
 public:
  explicit Normaliser(Program& program) : program_(program) {}

  Formula run(const spec::Expr& expr, bool always) && {
    int root = convert(expr, true);
    if (always) root = add({Form::release, add({Form::falsity}), root, false});
    formula_.root = root;
    measure();
    return std::move(formula_);
  }

 private:
  int convert(const spec::Expr& expr, bool positive) {
    const auto key = std::pair(&expr, positive);
    if (const auto found = converted_.find(key); found != converted_.end()) return found->second;
    const int node =
        program_.has_future(expr)
            ? convert_operator(expr, positive)
            : add({positive ? Form::atom : Form::negated_atom, program_.compile(expr)});
    return converted_[key] = node;
  }

  int convert_operator(const spec::Expr& expr, bool positive) {
    using spec::Op;
    const auto arg = [&](int i) { return convert(*expr.args[i], positive); };
    switch (expr.op) {
      case Op::not_: return convert(*expr.args[0], !positive);
      case Op::and_: return join(positive, expr, positive);
      case Op::or_: return join(!positive, expr, positive);
      case Op::implies:
        return add(
            {positive ? Form::either : Form::both, convert(*expr.args[0], !positive), arg(1)});
      case Op::iff:
      case Op::equal: return equivalence(expr, positive);
      case Op::not_equal: return equivalence(expr, !positive);
      case Op::conditional: {
        const int then = arg(1);
        return choice(*expr.args[0], then, arg(2));
      }
      case Op::next: return delay(arg(0), 1, positive);
      case Op::weak_next: return delay(arg(0), 1, !positive);
      case Op::eventually_within: return window(arg(0), expr, positive);
      case Op::always_within: return window(arg(0), expr, !positive);
      case Op::eventually: return unary(Form::until, Form::release, arg(0), positive);
      case Op::always: return unary(Form::until, Form::release, arg(0), !positive);
      case Op::once: return unary(Form::since, Form::trigger, arg(0), positive);
      case Op::historically: return unary(Form::since, Form::trigger, arg(0), !positive);
      case Op::until:
        return add({positive ? Form::until : Form::release, arg(0), arg(1), positive});
      case Op::weak_until:
        return add({positive ? Form::until : Form::release, arg(0), arg(1), !positive});
      case Op::release:
        return add({positive ? Form::release : Form::until, arg(0), arg(1), !positive});
      case Op::since:
        return add({positive ? Form::since : Form::trigger, arg(0), arg(1), positive});
      case Op::yesterday: return add({Form::previous, arg(0), -1, positive});
      case Op::prev: return add({Form::previous, arg(0), -1, positive == (expr.value == 0)});
      default: throw Error(Status::failure, "the monitor cannot follow this", expr.place);
    }
  }

  int join(bool all, const spec::Expr& expr, bool positive) {
    std::vector<int> layer;
    for (const spec::ExprPtr& arg : expr.args) layer.push_back(convert(*arg, positive));
    for (std::size_t i = 0; i + 1 < layer.size(); i += 2) {  // a balanced tree
      layer.push_back(add({all ? Form::both : Form::either, layer[i], layer[i + 1]}));
    }
    return layer.back();
  }

  int choice(const spec::Expr& condition, int then, int otherwise) {
    return add({Form::either, add({Form::both, convert(condition, true), then}),
                add({Form::both, convert(condition, false), otherwise})});
  }

  int equivalence(const spec::Expr& expr, bool same) {
    const int then = convert(*expr.args[1], same);
    return choice(*expr.args[0], then, convert(*expr.args[1], !same));
  }

  int unary(Form some, Form all, int operand, bool is_some) {
    return add(
        {is_some ? some : all, add({is_some ? Form::truth : Form::falsity}), operand, is_some});
  }

  int window(int operand, const spec::Expr& expr, bool is_some) {
    if (expr.to > expr.from) {
      const Form form = is_some ? Form::some_within : Form::all_within;
      operand = add({form, operand, -1, is_some, expr.to - expr.from});
    }
    const int whole = delay(operand, expr.from, is_some);
    if (expr.to >= 2) formula_.timers.emplace_back(expr.to > expr.from ? operand : whole, &expr);
    return whole;
  }

  int delay(int operand, std::int64_t steps, bool is_strong) {
    if (steps == 0) return operand;
    const FormulaNode inner = formula_.nodes[operand];
    if (inner.form == Form::delay && inner.is_strong == is_strong) {
      const int sum = add({Form::delay, inner.a, -1, is_strong, add_steps(steps, inner.bound)});
      auto& timers = formula_.timers;
      for (std::size_t i = timers.size(); i-- > 0;) {
        if (timers[i].first == operand) timers.push_back({sum, timers[i].second});
      }
      return sum;
    }
    return add({Form::delay, operand, -1, is_strong, steps});
  }

  int add(const FormulaNode& node) {
    const auto [entry, is_new] = known_.try_emplace(node, formula_.nodes.size());
    if (is_new) formula_.nodes.push_back(node);
    return entry->second;
  }

  void measure() {
    struct Size {
      std::int64_t horizon = 0;
      int depth = 0, past_depth = 0;
    };
    std::vector<Size> sizes;
    for (const FormulaNode& node : formula_.nodes) {
      if (node.form < Form::both) {
        sizes.emplace_back();
        continue;
      }
      const Size a = sizes[node.a], b = node.b < 0 ? a : sizes[node.b];
      sizes.push_back({add_steps(std::max(a.horizon, b.horizon), node.bound),
                       std::max(a.depth, b.depth) + (node.form >= Form::delay),
                       std::max(a.past_depth, b.past_depth) + node.is_past()});
      formula_.is_live |=
          node.is_strong && (node.form == Form::until || node.form == Form::release);
    }
    formula_.horizon = sizes[formula_.root].horizon;
    formula_.depth = sizes[formula_.root].depth;
    formula_.past_depth = sizes[formula_.root].past_depth;
  }

  Program& program_;
  Formula formula_;
  std::map<FormulaNode, int> known_;
  std::map<std::pair<const spec::Expr*, bool>, int> converted_;
};

}  // namespace

Formula make_formula(const spec::Expr& expr, bool always, Program& program) {
  return Normaliser(program).run(expr, always);
}

std::int64_t add_steps(std::int64_t a, std::int64_t b) {
  constexpr std::int64_t never = std::int64_t{1} << 60;
  return std::min(never, std::min(a, never) + std::min(b, never));
}

}  // namespace stator::monitor
