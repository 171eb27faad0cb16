// Prints with the parentheses that the grammar needs, and those that a reader needs: around a
// comparison under a prefix operator, and around && inside ||.
#include "frontend/spec/print.h"

#include <fmt/core.h>

#include "frontend/spec/operators.h"

namespace stator::spec {

namespace {

enum class Tightness {
  quantifier,
  conditional,
  iff,
  implies,
  junction,
  until,
  comparison,
  prefix,
  sum,
  product,
  sign,
  atom
};

Tightness tighter(Tightness tightness) {
  return static_cast<Tightness>(static_cast<int>(tightness) + 1);
}

Tightness tightness_of(const Expr& expr) {
  if (!expr.name.empty()) return Tightness::atom;
  switch (expr.op) {
    case Op::constant:
      if (stator::to_text(expr.value).find('/') != std::string::npos) return Tightness::product;
      return expr.value < 0 ? Tightness::sign : Tightness::atom;
    case Op::variable:
    case Op::bound:
    case Op::abs:
    case Op::min:
    case Op::max:
    case Op::prev: return Tightness::atom;
    case Op::negate: return Tightness::sign;
    case Op::multiply:
    case Op::divide:
    case Op::floor_div:
    case Op::modulo: return Tightness::product;
    case Op::add:
    case Op::subtract: return Tightness::sum;
    case Op::equal:
    case Op::not_equal:
    case Op::less:
    case Op::less_equal:
    case Op::greater:
    case Op::greater_equal: return Tightness::comparison;
    case Op::until:
    case Op::weak_until:
    case Op::release:
    case Op::since: return Tightness::until;
    case Op::and_:
    case Op::or_: return Tightness::junction;
    case Op::implies: return Tightness::implies;
    case Op::iff: return Tightness::iff;
    case Op::conditional: return Tightness::conditional;
    case Op::forall:
    case Op::exists: return Tightness::quantifier;
    default: return Tightness::prefix;
  }
}

class ExprPrinter {
 public:
  explicit ExprPrinter(const Spec& spec) : spec_(spec) {}

  std::string run(const Expr& expr) {
    print(expr, Tightness::quantifier, enum_of(expr));
    return text_.size() > longest ? text_.substr(0, longest) + "..." : text_;
  }

 private:
  static constexpr std::size_t longest = 1 << 20;  // shared nodes can make the text exponential

  // A member is only a number in the graph: the variable beside it gives its enum.
  const Type* enum_of(const Expr& expr) const {
    if (expr.op == Op::prev) return enum_of(*expr.args[0]);
    if (expr.op == Op::conditional) {  // one branch is enough, and keeps the walk linear
      return enum_of(*expr.args[expr.args[1]->op == Op::constant ? 2 : 1]);
    }
    if (expr.op != Op::variable && expr.op != Op::bound) return nullptr;
    const Type& type = variable_of(expr).type;
    return type.kind == Kind::enumeration ? &type : nullptr;
  }

  const Variable& variable_of(const Expr& expr) const {
    return (expr.op == Op::variable ? spec_.variables : spec_.bound_variables)[expr.index];
  }

  void print(const Expr& expr, Tightness least, const Type* enum_type = nullptr) {
    if (text_.size() > longest) return;
    const bool is_wrapped = tightness_of(expr) < least;
    if (is_wrapped) text_ += '(';
    if (expr.name.empty()) print_bare(expr, enum_type);
    text_ += expr.name;
    if (is_wrapped) text_ += ')';
  }

  void print_bare(const Expr& expr, const Type* enum_type) {
    switch (expr.op) {
      case Op::constant: return print_constant(expr, enum_type);
      case Op::variable:
      case Op::bound: text_ += variable_of(expr).name; return;
      case Op::abs:
      case Op::min:
      case Op::max:
      case Op::prev: return print_call(expr, enum_type);
      case Op::conditional: return print_conditional(expr, enum_type);
      case Op::forall:
      case Op::exists:
        text_ += fmt::format("{} {} in {}: ", spelling_of(expr.op), variable_of(expr).name,
                             variable_of(expr).type.text);
        return print(*expr.args[0], Tightness::quantifier);
      default: return expr.args.size() == 1 ? print_prefix(expr) : print_infix(expr);
    }
  }

  void print_constant(const Expr& expr, const Type* enum_type) {
    if (expr.is_boolean) {
      text_ += expr.value != 0 ? "true" : "false";
    } else {
      text_ +=
          enum_type != nullptr ? value_text(expr.value, *enum_type) : stator::to_text(expr.value);
    }
  }

  void print_call(const Expr& expr, const Type* enum_type) {
    text_ += spelling_of(expr.op);
    for (const ExprPtr& arg : expr.args) {
      text_ += &arg == &expr.args.front() ? "(" : ", ";
      print(*arg, Tightness::quantifier, enum_type);
    }
    if (expr.op == Op::prev && expr.value != 0) {
      text_ += ", ";
      print_constant(expr, enum_type);
    }
    text_ += ')';
  }

  void print_conditional(const Expr& expr, const Type* enum_type) {
    print(*expr.args[0], Tightness::junction);
    text_ += " ? ";
    print(*expr.args[1], Tightness::iff, enum_type);
    text_ += " : ";
    print(*expr.args[2], Tightness::conditional, enum_type);
  }

  void print_prefix(const Expr& expr) {
    if (expr.op == Op::eventually_within && expr.from == expr.to) {
      text_ += fmt::format("X[{}]", expr.from);
    } else if (expr.op == Op::eventually_within || expr.op == Op::always_within) {
      text_ += fmt::format("{}[{}..{}]", spelling_of(expr.op), expr.from, expr.to);
    } else {
      text_ += spelling_of(expr.op);
    }
    if (expr.op != Op::not_ && expr.op != Op::negate) text_ += ' ';
    print(*expr.args[0], expr.op == Op::negate ? Tightness::atom : Tightness::prefix);
  }

  void print_infix(const Expr& expr) {
    const Tightness own = tightness_of(expr);
    const Type* enum_type = nullptr;
    if (expr.op == Op::equal || expr.op == Op::not_equal) enum_type = enum_of(*expr.args[0]);
    if (own == Tightness::comparison && enum_type == nullptr) enum_type = enum_of(*expr.args[1]);
    for (const ExprPtr& arg : expr.args) {
      const bool is_first = &arg == &expr.args.front();
      if (!is_first) text_ += fmt::format(" {} ", spelling_of(expr.op));
      Tightness least = tighter(own);
      if (own == Tightness::comparison) least = Tightness::sum;
      if (own == Tightness::junction && arg->op == expr.op) least = own;
      if (own >= Tightness::sum && is_first) least = own;
      print(*arg, least, enum_type);
    }
  }

  const Spec& spec_;
  std::string text_;
};

}  // namespace

std::string to_text(const Expr& expr, const Spec& spec) { return ExprPrinter(spec).run(expr); }

std::string value_text(const Rational& value, const Type& type) {
  if (is_integer(value) && value >= 0 && value < type.members.size()) {
    return type.members[value.get_num().get_ui()];
  }
  return stator::to_text(value);
}

}  // namespace stator::spec
