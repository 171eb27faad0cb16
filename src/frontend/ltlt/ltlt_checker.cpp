// The operators of .ltlt and their typing rules.
#include "frontend/ltlt/ltlt_checker.h"

#include <fmt/core.h>

#include "frontend/spec/operators.h"
#include "frontend/spec/size_limits.h"

namespace stator::spec {

namespace {

// From the start of a chain to the end of its part number `last`, with that part's parentheses.
Place place_up_to(const Syntax& chain, std::size_t last) {
  if (last + 1 == chain.parts.size()) return chain.place;
  Place place = chain.place;
  const Place& part = chain.parts[last]->place;
  const std::string& text = place.file->text;
  place.length = text.find_first_not_of(')', part.offset + part.length) - place.offset;
  return place;
}

Op operator_in_chain(std::string_view word) {
  return word == "&" ? Op::and_ : word == "|" ? Op::or_ : infix_operator(word);
}

}  // namespace

Checked LtltChecker::check(const Syntax& syntax) {
  builder_.spend(syntax.place);
  // The parser limits the nesting of each body, but not of one inside another.
  if (++nesting_ > size_limit::nesting && open_calls_ > 0) {
    throw fault(syntax.place, fmt::format("definitions are nested deeper than the limit of {}",
                                          size_limit::nesting));
  }
  Checked value = check_form(syntax);
  --nesting_;
  return value;
}

Checked LtltChecker::check_form(const Syntax& syntax) {
  switch (syntax.form) {
    case Syntax::Form::number:
      return {{make_number(literal_value(syntax.word, syntax.place), syntax.place)}};
    case Syntax::Form::name: return name(syntax);
    case Syntax::Form::index: return element(syntax);
    case Syntax::Form::call: return call(syntax);
    case Syntax::Form::prefix: return prefix(syntax);
    case Syntax::Form::chain: return chain(syntax);
    case Syntax::Form::bounded: return bounded_infix(syntax);
    case Syntax::Form::time: return time(syntax);
    case Syntax::Form::conditional: return conditional(syntax);
    default: return expansion(syntax);
  }
}

Checked LtltChecker::formula(const Syntax& syntax) { return as_formula(check(syntax), syntax); }

Checked LtltChecker::as_formula(Checked value, const Syntax& syntax) const {
  if (value.expr->is_boolean) return value;
  throw fault(syntax.place, "expected a formula, found " + describe(value),
              value.enums.empty() ? "compare it with something, as in '... != 0'"
                                  : "compare it with a member");
}

Checked LtltChecker::number(const Syntax& syntax) {
  Checked value = check(syntax);
  if (!value.expr->is_boolean && value.enums.empty()) return value;
  throw fault(syntax.place, "expected a number, found " + describe(value),
              !value.enums.empty()      ? "enums are only compared, with == and !="
              : value.expr->is_temporal ? "arithmetic reads one step; prev(v) is v one step ago"
                                        : "to count it, write (... ? 1 : 0)");
}

Checked LtltChecker::constant(const Syntax& syntax, std::string_view what) {
  Checked value = check(syntax);
  if (is_constant(value.expr)) return value;
  throw fault(syntax.place, fmt::format("{} must be a constant", what),
              "it may use only literals, 'const' names and indices");
}

Checked LtltChecker::combine(Expr node, const std::vector<Checked>& args) {
  Checked result{builder_.build(std::move(node), {args.begin(), args.end()})};
  for (const Checked& arg : args) {
    for (const auto fact : checked_facts) {
      if (result.*fact == nullptr) result.*fact = arg.*fact;
    }
  }
  return result;
}

Checked LtltChecker::combine(Op op, const std::vector<Checked>& args, const Place& place) {
  return combine(Expr{.op = op, .place = place}, args);
}

Checked LtltChecker::negation(const Checked& p, const Place& place) {
  return combine(Op::not_, {p}, place);
}

Checked LtltChecker::prefix(const Syntax& syntax) {
  if (syntax.word == "-") return combine(Op::negate, {number(*syntax.parts[0])}, syntax.place);
  if (syntax.parts.size() == 3) return bounded_prefix(syntax);
  if (syntax.word == "Y") return yesterday(temporal_operand(syntax), syntax);
  return combine(prefix_operator(syntax.word), {temporal_operand(syntax)}, syntax.place);
}

Checked LtltChecker::temporal_operand(const Syntax& syntax) {
  const Syntax& operand = *syntax.parts[0];
  Checked value = check(operand);
  const bool shifts = syntax.word == "X" || syntax.word == "Y";
  if (shifts && operand.form == Syntax::Form::name && !value.expr->is_boolean) {
    throw fault(syntax.place, fmt::format("{} applies to a formula, not to a value", syntax.word),
                "prev(v) is v one step ago, as in 'G X (y == prev(y) + 1)'");
  }
  return as_formula(std::move(value), operand);
}

Checked LtltChecker::chain(const Syntax& syntax) {
  const std::string_view word = syntax.operators[0];
  if (word == "**") return power(syntax);
  if (word == "<<" || word == ">>") return shift(syntax);
  const Op op = operator_in_chain(word);
  if (op < Op::equal) return arithmetic(syntax);
  return op <= Op::greater_equal ? comparison(syntax) : connective(syntax);
}

Checked LtltChecker::arithmetic(const Syntax& syntax) {
  std::vector<Checked> addends = {number(*syntax.parts[0])};
  for (std::size_t i = 1; i < syntax.parts.size(); ++i) {
    const std::string_view word = syntax.operators[i - 1];
    const Op op = infix_operator(word);
    const bool divides = op == Op::divide || op == Op::floor_div || op == Op::modulo;
    const Checked right = divides ? divisor(word, *syntax.parts[i]) : number(*syntax.parts[i]);
    if (op == Op::add) {
      addends.push_back(right);
    } else {
      const Checked left = combine(Op::add, addends, place_up_to(syntax, i - 1));
      addends = {combine(op, {left, right}, place_up_to(syntax, i))};
    }
  }
  return combine(Op::add, addends, syntax.place);
}

Checked LtltChecker::divisor(std::string_view op, const Syntax& syntax) {
  Checked value = number(syntax);
  if (!is_constant(value.expr)) {
    throw fault(syntax.place, fmt::format("the right side of '{}' must be a constant", op),
                "for a quotient q of x by y, require q * y <= x < (q + 1) * y");
  }
  const Rational& by = value.expr->value;
  if (by == 0) throw fault(syntax.place, "division by zero");
  if (op != "/" && (by < 0 || !is_integer(by))) {
    throw fault(
        syntax.place,
        fmt::format("the right side of '{}' must be a positive integer, not {}", op, to_text(by)),
        "'/' divides exactly by any other constant");
  }
  return value;
}

Checked LtltChecker::comparison(const Syntax& syntax) {
  const auto is_ordering = [&](std::size_t link) {
    return link < syntax.operators.size() && infix_operator(syntax.operators[link]) >= Op::less;
  };
  std::vector<Checked> sides, links;
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    const Syntax& part = *syntax.parts[i];
    sides.push_back(is_ordering(i) || (i > 0 && is_ordering(i - 1)) ? number(part) : check(part));
    if (i == 0) continue;
    unify(sides[i - 1], sides[i], part.place);
    links.push_back(
        compared(infix_operator(syntax.operators[i - 1]), sides[i - 1], sides[i], syntax.place));
  }
  return combine(Op::and_, links, syntax.place);
}

Checked LtltChecker::compared(Op op, const Checked& left, const Checked& right,
                              const Place& place) {
  if (!left.expr->is_temporal && !right.expr->is_temporal) return combine(op, {left, right}, place);
  const Checked same = combine(Op::iff, {left, right}, place);
  return op == Op::equal ? same : negation(same, place);
}

// Inside a range or a definition with parameters, a constant condition guards what follows it:
// `i > 0 -> a[i - 1]`.
bool LtltChecker::is_guard(const Checked& value) const {
  return (open_ranges_ > 0 || open_calls_ > 0) && is_constant(value.expr);
}

Checked LtltChecker::connective_operand(const Syntax& syntax, std::size_t part) {
  Checked value = check(*syntax.parts[part]);
  const std::string_view word = syntax.operators[part == 0 ? 0 : part - 1];
  if ((word == "&" || word == "|") && !value.expr->is_boolean && value.enums.empty()) {
    throw fault(
        syntax.parts[part]->place, fmt::format("'{}' joins formulas, but this is a number", word),
        word == "&" ? "write bitand(a, b) for the bits of numbers, or a field such as x[3:0]"
                    : "write bitor(a, b) for the bits of numbers");
  }
  return as_formula(std::move(value), *syntax.parts[part]);
}

Checked LtltChecker::connective(const Syntax& syntax) {
  const Op op = operator_in_chain(syntax.operators[0]);
  const bool is_junction = op == Op::and_ || op == Op::or_;
  std::vector<Checked> args;
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    const Checked arg = connective_operand(syntax, i);
    if (is_guard(arg) && (is_junction || (op == Op::implies && i == 0))) {
      const bool decides = (arg.expr->value != 0) == (op == Op::or_);
      if (decides) return {{make_truth(op != Op::and_, syntax.place)}};
      continue;
    }
    args.push_back(arg);
    if (!is_junction && args.size() == 2) args = {combine(op, args, place_up_to(syntax, i))};
  }
  return is_junction ? combine(op, args, syntax.place) : args[0];
}

Checked LtltChecker::conditional(const Syntax& syntax) {
  const Place& place = syntax.place;
  Checked condition = formula(*syntax.parts[0]);
  if (is_guard(condition)) return check(*syntax.parts[condition.expr->value != 0 ? 1 : 2]);
  const Checked then = check(*syntax.parts[1]), otherwise = check(*syntax.parts[2]);
  const std::vector<int> enums = unify(then, otherwise, syntax.parts[2]->place);
  if (!then.expr->is_boolean) {
    condition = within_step(condition, syntax.parts[0]->place, "a choice between values");
  }
  if (condition.expr->is_temporal || then.expr->is_temporal || otherwise.expr->is_temporal) {
    const Checked fails = negation(condition, condition.expr->place);
    return combine(Op::and_,
                   {combine(Op::implies, {condition, then}, place),
                    combine(Op::implies, {fails, otherwise}, place)},
                   place);
  }
  Checked result = combine(Op::conditional, {condition, then, otherwise}, place);
  result.enums = enums;
  return result;
}

}  // namespace stator::spec
