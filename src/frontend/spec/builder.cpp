#include "frontend/spec/builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>

#include "frontend/spec/size_limits.h"
#include "frontend/spec/tokens.h"

namespace stator::spec {

namespace {

bool is_temporal_operator(Op op) { return op >= Op::next; }

bool gives_truth(const Expr& node) {
  if (node.op == Op::conditional || node.op == Op::prev) return node.args.back()->is_boolean;
  return node.op >= Op::equal;
}

Rational folded_pair(Op op, const Rational& a, const Rational& b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::floor_div: return floor_of(a / b);
    case Op::modulo: return a - b * floor_of(a / b);
    case Op::min:
    case Op::and_: return std::min(a, b);
    case Op::max:
    case Op::or_: return std::max(a, b);
    case Op::equal:
    case Op::iff: return a == b ? 1 : 0;
    case Op::not_equal: return a != b ? 1 : 0;
    case Op::less: return a < b ? 1 : 0;
    case Op::less_equal:
    case Op::implies: return a <= b ? 1 : 0;
    case Op::greater: return a > b ? 1 : 0;
    case Op::greater_equal: return a >= b ? 1 : 0;
    default: throw Error(Status::failure, "internal error: an operator cannot be folded");
  }
}

Rational folded(const Expr& node) {
  Rational value = node.args[0]->value;
  if (node.op == Op::negate) return -value;
  if (node.op == Op::abs) return abs(value);
  if (node.op == Op::not_) return 1 - value;
  if (node.op == Op::conditional) return node.args[value != 0 ? 1 : 2]->value;
  for (std::size_t i = 1; i < node.args.size(); ++i) {
    value = folded_pair(node.op, value, node.args[i]->value);
    check_number_size(value, node.place);
  }
  return value;
}

void label_the_rest(std::vector<Requirement>& requirements, const std::string& stem,
                    std::set<std::string>& taken) {
  for (std::size_t i = 0; i < requirements.size(); ++i) {
    std::string& label = requirements[i].label;
    if (!label.empty()) continue;
    label = fmt::format("{}_{}", stem, i + 1);
    while (!taken.insert(label).second) label += "_";
  }
}

}  // namespace

ExprPtr make_truth(bool value, const Place& place) {
  return std::make_shared<Expr>(Expr{.is_boolean = true, .value = value ? 1 : 0, .place = place});
}

ExprPtr make_number(const Rational& value, const Place& place) {
  check_number_size(value, place);
  return std::make_shared<Expr>(Expr{.value = value, .place = place});
}

ExprPtr make_variable(const Spec& spec, int index, const Place& place) {
  const bool is_boolean = spec.variables[index].type.kind == Kind::boolean;
  return std::make_shared<Expr>(
      Expr{.op = Op::variable, .is_boolean = is_boolean, .index = index, .place = place});
}

ExprPtr make_expr(Op op, std::vector<ExprPtr> args, const Place& place) {
  return make_expr(Expr{.op = op, .args = std::move(args), .place = place});
}

ExprPtr make_expr(Expr node) {
  const Op op = node.op;
  const bool is_variadic =
      op == Op::and_ || op == Op::or_ || op == Op::add || op == Op::min || op == Op::max;
  if (is_variadic && node.args.size() == 1) return node.args[0];
  if (is_variadic && node.args.empty()) {
    return op == Op::add ? make_number(0, node.place) : make_truth(op == Op::and_, node.place);
  }
  node.is_boolean = gives_truth(node);
  node.is_temporal =
      is_temporal_operator(op) || std::any_of(node.args.begin(), node.args.end(),
                                              [](const ExprPtr& arg) { return arg->is_temporal; });
  const bool folds = !node.is_temporal && op != Op::prev && op != Op::forall && op != Op::exists;
  if (folds && std::all_of(node.args.begin(), node.args.end(), is_constant)) {
    const Rational value = folded(node);
    return node.is_boolean ? make_truth(value != 0, node.place) : make_number(value, node.place);
  }
  return std::make_shared<Expr>(std::move(node));
}

bool is_constant(const ExprPtr& expr) { return expr->op == Op::constant; }

ExprPtr with_prev_for_yesterday(const ExprPtr& formula) {
  std::map<const Expr*, ExprPtr> known;
  const std::function<ExprPtr(const ExprPtr&)> convert = [&](const ExprPtr& expr) {
    if (!expr->is_temporal) return expr;
    if (const auto found = known.find(expr.get()); found != known.end()) return found->second;
    Expr node = *expr;
    for (ExprPtr& arg : node.args) arg = convert(arg);
    if (node.op == Op::yesterday && !node.args[0]->is_temporal) node.op = Op::prev;
    node.is_temporal = false;
    return known[expr.get()] = make_expr(std::move(node));
  };
  return convert(formula);
}

Type boolean_type() { return {.kind = Kind::boolean, .lo = 0, .hi = 1, .text = "bool"}; }

Type range_type(Kind kind, const Rational& lo, const Rational& hi) {
  return {.kind = kind,
          .lo = lo,
          .hi = hi,
          .text = fmt::format("{}[{}..{}]", kind == Kind::real ? "real" : "int", to_text(lo),
                              to_text(hi))};
}

Type sized_type(bool is_signed, int width, std::optional<int> fraction) {
  const Integer lo = is_signed ? Integer(-power_of_two(width - 1)) : Integer(0);
  const Integer scale = power_of_two(fraction.value_or(0));
  const std::string name =
      fraction ? fmt::format("fixed<{},{}>", width, *fraction) : fmt::format("int<{}>", width);
  return {.kind = Kind::integer,
          .lo = ratio(lo, scale),
          .hi = ratio(lo + power_of_two(width) - 1, scale),
          .scale = scale,
          .text = is_signed ? name : "u" + name};
}

Built Builder::build(Op op, const std::vector<Built>& args, const Place& place) {
  return build(Expr{.op = op, .place = place}, args);
}

Built Builder::build(Expr node, const std::vector<Built>& args) {
  int depth = 0;
  for (const Built& arg : args) {
    node.args.push_back(arg.expr);
    depth = std::max(depth, arg.depth + 1);
  }
  if (depth > size_limit::depth) {
    throw fault(node.place, fmt::format("once expanded, this is deeper than the limit of {}",
                                        size_limit::depth));
  }
  ExprPtr expr = make_expr(std::move(node));
  return {expr, is_constant(expr) ? 0 : depth};
}

void Builder::spend(const Place& place, std::int64_t count) {
  if (count > size_limit::expansion - spent_) expect_to_spend(place, count);
  spent_ += count;
}

void Builder::expect_to_spend(const Place& place, const Integer& count) const {
  if (count <= size_limit::expansion - spent_) return;
  throw fault(place,
              fmt::format("the specification expands past the limit of {} operators and operands",
                          size_limit::expansion));
}

int Builder::declare(Spec& spec, Variable variable) {
  if (spec.variables.size() == size_limit::variables) {
    throw fault(variable.place, fmt::format("there are more variables than the limit of {}",
                                            size_limit::variables));
  }
  spec.variables.push_back(std::move(variable));
  return static_cast<int>(spec.variables.size()) - 1;
}

void check_number_size(const Rational& value, const Place& place) {
  if (std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2), mpz_sizeinbase(value.get_den_mpz_t(), 2)) >
      size_limit::number_bits) {
    throw fault(place,
                fmt::format("this number is past the limit of {} bits", size_limit::number_bits));
  }
}

void complete_labels(Spec& spec) {
  std::set<std::string> taken;
  for (const auto* requirements : {&spec.assumptions, &spec.guarantees, &spec.constraints}) {
    for (const Requirement& requirement : *requirements) taken.insert(requirement.label);
  }
  label_the_rest(spec.assumptions, "assumption", taken);
  label_the_rest(spec.guarantees, "guarantee", taken);
  label_the_rest(spec.constraints, "constraint", taken);
}

}  // namespace stator::spec
