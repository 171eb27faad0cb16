#include "synth/abstraction/lower.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "frontend/spec/print.h"
#include "synth/abstraction/scaling.h"

#include "logic/theory/range.h"
#include "logic/theory/walk.h"

namespace stator::abstraction {

using theory::Sort;
using theory::Term;
using theory::Terms;

namespace {

Term declare(const std::string& name, const spec::Type& type) {
  if (type.kind == spec::Kind::boolean) return theory::variable(name, Sort::boolean);
  theory::Range range;
  if (type.lo) range.lo = *type.lo * type.scale;
  if (type.hi) range.hi = *type.hi * type.scale;
  return theory::variable(name, type.kind == spec::Kind::real ? Sort::real : Sort::integer, range);
}

Term value_of(Term variable, const spec::Type& type) {
  return type.scale == 1 ? variable : scaled(ratio(1, type.scale), variable);
}

Term fold(const Terms& args, Term (*join)(Term, Term)) {
  Term result = args.front();
  for (std::size_t i = 1; i < args.size(); ++i) result = join(result, args[i]);
  return result;
}

// The type of a memory that holds `term`, or at first `initial`.
spec::Type memory_type(Term term, const Rational& initial) {
  spec::Type type;
  if (term.sort() == Sort::boolean) return type;
  const Terms read = variables_of(term);
  const bool is_real =
      std::any_of(read.begin(), read.end(), [](Term v) { return v.sort() == Sort::real; });
  type.kind = is_real && term.sort() == Sort::real ? spec::Kind::real : spec::Kind::integer;
  if (type.kind == spec::Kind::integer) {
    const Integer own = term.sort() == Sort::integer ? Integer(1) : Scaler()(term).denominator;
    type.scale = lcm(own, initial.get_den());
  }
  if (term.range().lo) type.lo = std::min(*term.range().lo, initial);
  if (term.range().hi) type.hi = std::max(*term.range().hi, initial);
  return type;
}

}  // namespace

Lowering::Lowering(const spec::Spec& spec) : spec_(&spec) {
  for (const spec::Variable& declared : spec.variables) {
    variables_.push_back(declare(declared.name, declared.type));
    indices_[variables_.back()] = static_cast<int>(variables_.size()) - 1;
  }
}

Term Lowering::term(const spec::Expr& expr) {
  if (const auto known = terms_.find(&expr); known != terms_.end()) return known->second;
  const Term result = lower(expr);
  if (!expr.name.empty() && !result.args().empty()) names_.emplace(result, expr.name);
  return terms_[&expr] = result;
}

Term Lowering::bound_variable(int index) const {
  const spec::Variable& bound = spec_->bound_variables[index];
  return declare(fmt::format("{}'{}", bound.name, index), bound.type);
}

Term Lowering::lower(const spec::Expr& expr) {
  using spec::Op;
  if (expr.op == Op::prev) return previous(expr);
  Terms a;
  for (const spec::ExprPtr& arg : expr.args) a.push_back(term(*arg));
  switch (expr.op) {
    case Op::constant:
      return expr.is_boolean ? theory::truth(expr.value != 0) : theory::number(expr.value);
    case Op::variable: return value_of(variables_[expr.index], spec_->variables[expr.index].type);
    case Op::bound:
      return value_of(bound_variable(expr.index), spec_->bound_variables[expr.index].type);
    case Op::negate: return -a[0];
    case Op::add: return sum(a);
    case Op::subtract: return a[0] - a[1];
    case Op::multiply: return a[0] * a[1];
    case Op::divide: return scaled(1 / a[1].value(), a[0]);
    case Op::floor_div: return div(a[0], a[1].value().get_num());
    case Op::modulo: return mod(a[0], a[1].value().get_num());
    case Op::abs: return abs(a[0]);
    case Op::min: return fold(a, theory::min);
    case Op::max: return fold(a, theory::max);
    case Op::conditional: return ite(a[0], a[1], a[2]);
    case Op::equal: return equal(a[0], a[1]);
    case Op::not_equal: return negation(equal(a[0], a[1]));
    case Op::less: return less(a[0], a[1]);
    case Op::less_equal: return less_equal(a[0], a[1]);
    case Op::greater: return less(a[1], a[0]);
    case Op::greater_equal: return less_equal(a[1], a[0]);
    case Op::not_: return negation(a[0]);
    case Op::and_: return conjunction(a);
    case Op::or_: return disjunction(a);
    case Op::implies: return implies(a[0], a[1]);
    case Op::iff: return iff(a[0], a[1]);
    case Op::forall: return theory::forall({bound_variable(expr.index)}, a[0]);
    case Op::exists: return theory::exists({bound_variable(expr.index)}, a[0]);
    default: throw Error(Status::failure, "internal error: a temporal operator inside a term");
  }
}

Term Lowering::previous(const spec::Expr& expr) {
  const spec::Expr& argument = *expr.args[0];
  const Term now = term(argument);
  if (now.is_constant() && now.value() == expr.value) return now;
  Term& value = previous_[{now, expr.value}];
  if (value) return value;
  for (const Term read : variables_of(now)) {
    if (index_of(read) < 0 && find_memory(read) == nullptr) {
      throw Error(Status::bad_input, "'prev' cannot read a quantified variable", expr.place,
                  "move the quantified variable out of 'prev'");
    }
  }
  spec::Type type = memory_type(now, expr.value);
  if (argument.op == spec::Op::variable && !spec_->variables[argument.index].type.members.empty()) {
    type = spec_->variables[argument.index].type;
  }
  const std::string start = expr.value == 0 ? "" : ", " + spec::value_text(expr.value, type);
  std::string name = fmt::format("prev({}{})", spec::to_text(argument, *spec_), start);
  while (find_memory(declare(name, type)) != nullptr) name += "'";
  const Term stored = declare(name, type);
  Term next = now;
  if (type.kind == spec::Kind::integer && (type.scale != 1 || now.sort() != Sort::integer)) {
    next = scaled(type.scale, now);
    if (next.sort() != Sort::integer) next = Scaler().integer(next);
  }
  memory_indices_[stored] = memory_.size();
  memory_.push_back({stored, next, expr.value * type.scale});
  memory_types_.push_back(type);
  return value = value_of(stored, type);
}

const Memory* Lowering::find_memory(Term variable) const {
  const auto found = memory_indices_.find(variable);
  return found == memory_indices_.end() ? nullptr : &memory_[found->second];
}

int Lowering::index_of(Term variable) const {
  const auto found = indices_.find(variable);
  return found == indices_.end() ? -1 : found->second;
}

bool Lowering::is_output(Term variable) const {
  const int index = index_of(variable);
  return index >= 0 && spec_->variables[index].role == spec::Role::output;
}

Terms Lowering::dependencies(Term term) const {
  std::set<Term> found;
  for (Terms open = variables_of(term); !open.empty();) {
    const Term read = open.back();
    open.pop_back();
    if (!found.insert(read).second) continue;
    if (const Memory* stored = find_memory(read)) {
      for (const Term earlier : variables_of(stored->next)) open.push_back(earlier);
    }
  }
  return {found.begin(), found.end()};
}

theory::Assignment Lowering::assignment(const spec::Row& row) const {
  theory::Assignment result;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    result[variables_[i]] = row[i] * spec_->variables[i].type.scale;
  }
  return result;
}

spec::Row Lowering::row(const theory::Assignment& assignment) const {
  spec::Row result;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const auto found = assignment.find(variables_[i]);
    const Rational raw = found == assignment.end() ? default_value(variables_[i]) : found->second;
    result.emplace_back(raw / spec_->variables[i].type.scale);
  }
  return result;
}

std::string Lowering::describe(const theory::Assignment& assignment) const {
  std::string text;
  for (const auto& [read, raw] : assignment) {
    const int index = index_of(read);
    if (index < 0 && find_memory(read) == nullptr) continue;
    const spec::Type& type =
        index >= 0 ? spec_->variables[index].type : memory_types_[memory_indices_.at(read)];
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", read.name(),
                        spec::value_text(raw / type.scale, type));
  }
  return text;
}

bool is_finite(Term variable) {
  return variable.sort() == theory::Sort::boolean ||
         (variable.sort() == theory::Sort::integer && variable.range().lo && variable.range().hi);
}

Rational default_value(Term variable) { return theory::nearest_to_zero(variable.range()); }

Term constant_like(Term variable, const Rational& value) {
  return theory::constant_of(variable.sort(), value);
}

Term instantiate(Term term, const theory::Assignment& assignment) {
  theory::Substitution values;
  for (const auto& [read, value] : assignment) values[read] = constant_like(read, value);
  return substitute(term, values);
}

}  // namespace stator::abstraction
