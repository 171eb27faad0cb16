#include "verify/testers/values.h"

#include <algorithm>
#include <numeric>

#include "logic/theory/projection.h"
#include "logic/theory/walk.h"

namespace stator::testers {

using spec::Op;

theory::Range port_range(const emit::Port& port) {
  const Integer lo = port.is_signed ? Integer(-power_of_two(port.width - 1)) : Integer(0);
  return {Rational(lo), Rational(lo + power_of_two(port.width) - 1)};
}

theory::Range legal_range(const emit::Port& port, const spec::Type& type) {
  theory::Range range = port_range(port);
  if (type.lo) range.lo = std::max<Rational>(range.lo.value_or(0), ceil_of(*type.lo * port.scale));
  if (type.hi) range.hi = std::min<Rational>(range.hi.value_or(0), floor_of(*type.hi * port.scale));
  return range;
}

Term is_in_type(const Scene& scene, std::size_t variable) {
  const Term number = scene.numbers[variable];
  if (number.sort() == theory::Sort::boolean) return theory::truth(true);
  const emit::Port& port = scene.ports[variable];
  const theory::Range all = port_range(port);
  const theory::Range legal = legal_range(port, scene.spec.variables[variable].type);
  Terms bounds;
  if (legal.lo != all.lo)
    bounds.push_back(less_equal(theory::number(legal.lo.value_or(0)), number));
  if (legal.hi != all.hi)
    bounds.push_back(less_equal(number, theory::number(legal.hi.value_or(0))));
  return theory::conjunction(bounds);
}

Term port_variable(const spec::Variable& variable, const theory::Range& range) {
  const bool is_bit = variable.type.kind == spec::Kind::boolean;
  return theory::variable(variable.name, is_bit ? theory::Sort::boolean : theory::Sort::integer,
                          range);
}

bool is_future(Op op) { return op >= Op::next && op <= Op::always_within; }

bool has_quantifier(const spec::Expr& expr) {
  std::unordered_set<const spec::Expr*> seen;
  for (std::vector<const spec::Expr*> pending{&expr}; !pending.empty();) {
    const spec::Expr* part = pending.back();
    pending.pop_back();
    if (part->op == Op::forall || part->op == Op::exists) return true;
    if (!seen.insert(part).second) continue;
    for (const spec::ExprPtr& arg : part->args) pending.push_back(arg.get());
  }
  return false;
}

Term Values::operator()(const spec::Expr& expr) {
  if (const auto found = known_.find(&expr); found != known_.end()) return found->second;
  const Term value = is_future(expr.op) ? oracle_(expr) : compute(expr);
  if (scene_.names != nullptr && !expr.name.empty()) scene_.names->emplace(value, expr.name);
  return known_[&expr] = value;
}

Term Values::port_value(std::size_t variable) const {
  const Term number = scene_.numbers[variable];
  if (number.sort() == theory::Sort::boolean) return number;
  if (scene_.spec.variables[variable].type.kind == spec::Kind::boolean) {
    return theory::less(theory::number(0), number);
  }
  return theory::scaled(ratio(1, scene_.ports[variable].scale), number);
}

Term Values::bound_value(std::size_t index) {
  const spec::Type& type = scene_.spec.bound_variables[index].type;
  const auto stored = [&](const std::optional<Rational>& end) {
    return end ? std::optional<Rational>(*end * type.scale) : std::nullopt;
  };
  const theory::Sort sort = type.kind == spec::Kind::boolean ? theory::Sort::boolean
                            : type.kind == spec::Kind::real  ? theory::Sort::real
                                                             : theory::Sort::integer;
  Term& variable = bound_[index];
  if (!variable) variable = theory::fresh_variable(sort, {stored(type.lo), stored(type.hi)});
  return type.scale == 1 ? variable : theory::scaled(ratio(1, type.scale), variable);
}

Term Values::quantified(const spec::Expr& expr, Term body) {
  const Terms variables = theory::variables_of(bound_value(expr.index));
  return expr.op == Op::forall ? theory::forall(variables, body) : theory::exists(variables, body);
}

Term Values::compute_past(const spec::Expr& expr, const Terms& args) {
  Machine& machine = scene_.machine;
  if (expr.op == Op::once) return machine.once(args[0]);
  if (expr.op == Op::historically) return negation(machine.once(negation(args[0])));
  if (expr.op == Op::since) return machine.since(args[0], args[1]);
  Term operand = args[0];
  if (!bound_.empty()) {
    if (operand.sort() == theory::Sort::boolean) operand = theory::eliminate_quantifiers(operand);
    Terms variables;
    for (const auto& [index, variable] : bound_) variables.push_back(variable);
    if (theory::Dependence(variables)(operand)) {
      throw Error(Status::unknown, "the proof cannot follow a quantified variable into 'prev'",
                  expr.place, "move the variable out of 'prev'");
    }
  }
  theory::Range range;
  if (const spec::Expr& read = *expr.args[0]; read.op == Op::variable) {
    const emit::Port& port = scene_.ports[read.index];
    const theory::Range all = port_range(port);
    range.lo = std::max<Rational>(all.lo.value_or(0) / port.scale, operand.range().lo.value_or(0));
    range.hi = std::min<Rational>(all.hi.value_or(0) / port.scale, operand.range().hi.value_or(0));
  }
  return machine.delayed(operand, expr.op == Op::prev ? expr.value : Rational(0), range);
}

Term Values::compute(const spec::Expr& expr) {
  Terms a;
  for (const spec::ExprPtr& arg : expr.args) a.push_back((*this)(*arg));
  const auto fold = [&](Term (*combine)(Term, Term)) {
    return std::accumulate(a.begin() + 1, a.end(), a[0], combine);
  };
  // clang-format off
  switch (expr.op) {
    case Op::constant:
      return expr.is_boolean ? theory::truth(expr.value != 0) : theory::number(expr.value);
    case Op::variable: return port_value(expr.index);
    case Op::bound: return bound_value(expr.index);
    case Op::negate: return -a[0];
    case Op::add: return theory::sum(a);
    case Op::subtract: return a[0] - a[1];
    case Op::multiply: return a[0] * a[1];
    case Op::divide: return theory::scaled(1 / a[1].value(), a[0]);
    case Op::floor_div: return theory::div(a[0], a[1].value().get_num());
    case Op::modulo: return theory::mod(a[0], a[1].value().get_num());
    case Op::abs: return theory::abs(a[0]);
    case Op::min: return fold(theory::min);
    case Op::max: return fold(theory::max);
    case Op::conditional: return theory::ite(a[0], a[1], a[2]);
    case Op::equal: case Op::iff: return theory::equal(a[0], a[1]);
    case Op::not_equal: return negation(theory::equal(a[0], a[1]));
    case Op::less: return theory::less(a[0], a[1]);
    case Op::less_equal: return theory::less_equal(a[0], a[1]);
    case Op::greater: return theory::less(a[1], a[0]);
    case Op::greater_equal: return theory::less_equal(a[1], a[0]);
    case Op::not_: return negation(a[0]);
    case Op::and_: return theory::conjunction(a);
    case Op::or_: return theory::disjunction(a);
    case Op::implies: return theory::implies(a[0], a[1]);
    case Op::forall: case Op::exists: return quantified(expr, a[0]);
    default: return compute_past(expr, a);
  }
  // clang-format on
}

}  // namespace stator::testers
