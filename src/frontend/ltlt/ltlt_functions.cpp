// The functions of .ltlt, and the forms that compute constants: powers and times.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/ltlt/ltlt_grammar.h"
#include "frontend/spec/operators.h"
#include "frontend/spec/size_limits.h"
#include "support/text.h"

namespace stator::spec {

Checked LtltChecker::call(const Syntax& syntax) {
  constexpr std::size_t any = ~std::size_t{0};
  struct Function {
    std::string_view name;
    std::size_t least, most;
    const char* takes;
    Checked (LtltChecker::*expand)(const Syntax&);
  };
  static const Function functions[] = {
      {"abs", 1, 1, "one argument", &LtltChecker::extremum},
      {"min", 2, any, "two or more arguments", &LtltChecker::extremum},
      {"max", 2, any, "two or more arguments", &LtltChecker::extremum},
      {"prev", 1, 2, "a term and, at most, its value in the first step", &LtltChecker::previous},
      {"rose", 1, 1, "one argument", &LtltChecker::edge},
      {"fell", 1, 1, "one argument", &LtltChecker::edge},
      {"changed", 1, 1, "one argument", &LtltChecker::change},
      {"stable", 1, 1, "one argument", &LtltChecker::change},
      {"held", 2, 2, "a formula and a number of steps", &LtltChecker::held},
      {"bitand", 2, 2, "two arguments", &LtltChecker::bitwise},
      {"bitor", 2, 2, "two arguments", &LtltChecker::bitwise},
      {"bitxor", 2, 2, "two arguments", &LtltChecker::bitwise},
      {"signed", 2, 2, "a term and a width", &LtltChecker::signed_wrap},
      {"clog2", 1, 1, "one argument", &LtltChecker::logarithm},
      {"ceil", 1, 1, "one argument", &LtltChecker::rounded},
      {"floor", 1, 1, "one argument", &LtltChecker::rounded}};
  const std::string_view word = syntax.word;
  const Place name_place{syntax.place.file, syntax.place.offset, word.size()};
  if (const Symbol* symbol = find_symbol(word)) {
    if (symbol->body != nullptr) return instantiate(*symbol, syntax);
    throw fault(name_place, quoted_text(word) + " is not a function",
                fmt::format("here it is the name that is declared at {}",
                            line_seen_from(symbol->place, name_place)));
  }
  for (const Function& function : functions) {
    if (function.name != word) continue;
    if (syntax.parts.size() < function.least || syntax.parts.size() > function.most)
      throw fault(syntax.place, fmt::format("{} takes {}", word, function.takes));
    return (this->*function.expand)(syntax);
  }
  std::vector<std::string> known;
  for (const Function& function : functions) known.emplace_back(function.name);
  for (const auto& [name, symbol] : symbols_) {
    if (symbol.body != nullptr && symbol.order < scope_.visible) known.push_back(name);
  }
  const std::string guess = did_you_mean(word, known);
  throw fault(name_place, quoted_text(word) + " is not a function",
              guess.empty() ? "the functions are " + listed(known) : guess);
}

Checked LtltChecker::extremum(const Syntax& syntax) {
  std::vector<Checked> args;
  for (const Syntax* part : syntax.parts) args.push_back(number(*part));
  return combine(prefix_operator(syntax.word), args, syntax.place);
}

Checked LtltChecker::remembered(const Checked& term, const Rational& initial, const Place& place) {
  if (term.quantifies != nullptr) {
    throw fault(term.quantifies->place,
                "prev cannot hold a variable that is quantified over a type");
  }
  Checked result = combine(Expr{.op = Op::prev, .value = initial, .place = place}, {term});
  result.enums = term.enums;
  result.reads_output = nullptr;
  return result;
}

Checked LtltChecker::previous(const Syntax& syntax) {
  Checked term = within_step(check(*syntax.parts[0]), syntax.parts[0]->place, "prev");
  if (syntax.parts.size() == 1) return remembered(term, 0, syntax.place);
  const Checked first = constant(*syntax.parts[1], "the first value of prev");
  term.enums = unify(term, first, syntax.parts[1]->place);
  return remembered(term, first.expr->value, syntax.place);
}

Checked LtltChecker::logarithm(const Syntax& syntax) {
  const Integer count = constant_integer(*syntax.parts[0], "the argument of clog2");
  if (count < 0) throw fault(syntax.parts[0]->place, "the argument of clog2 cannot be negative");
  return {{make_number(count <= 1 ? 0 : bits_for(0, count - 1), syntax.place)}};
}

Checked LtltChecker::rounded(const Syntax& syntax) {
  const Checked value = number(*syntax.parts[0]);
  const bool is_up = syntax.word == "ceil";
  if (!is_constant(value.expr)) {
    throw fault(syntax.parts[0]->place,
                fmt::format("the argument of {} must be a constant", syntax.word),
                is_up ? "-(-t div 1) is t rounded up" : "t div 1 is t rounded down");
  }
  const Rational& exact = value.expr->value;
  return {{make_number(is_up ? ceil_of(exact) : floor_of(exact), syntax.place)}};
}

Checked LtltChecker::power(const Syntax& syntax) {
  const auto side = [&](int part, const char* remedy) {
    const Checked value = number(*syntax.parts[part]);
    if (is_constant(value.expr)) return value.expr->value;
    throw fault(syntax.parts[part]->place, "both sides of '**' must be constants", remedy);
  };
  Rational base = side(0, "write the product out, as in x * x");
  const Rational exponent = side(1, "1 << n is two to the power n");
  if (!is_integer(exponent)) throw fault(syntax.parts[1]->place, "an exponent must be an integer");
  const std::int64_t count =
      number_between(exponent.get_num(), "an exponent", -size_limit::number_bits,
                     size_limit::number_bits, syntax.parts[1]->place);
  if (count < 0 && base == 0) throw fault(syntax.place, "division by zero");
  if (count < 0) base = 1 / base;
  Rational result = 1;
  for (std::int64_t left = std::abs(count); left > 0; left /= 2) {
    if (left % 2 == 1) result *= base;
    if (left > 1) base *= base;
    check_number_size(base, syntax.place);
  }
  return {{make_number(result, syntax.place)}};
}

Checked LtltChecker::time(const Syntax& syntax) {
  const Syntax& unit = *syntax.parts[1];
  if (const Symbol* symbol = find_symbol(unit.word)) {
    throw fault(unit.place, "expected an operator before " + quoted_text(unit.word),
                fmt::format("the name at {} hides the unit of time; rename it, or use another unit",
                            line_seen_from(symbol->place, unit.place)));
  }
  const Rational amount = constant_number(*syntax.parts[0], "a time");
  if (!rate_) {
    throw fault(syntax.place, "a time needs the number of steps in a second",
                "state it above, as in 'rate 100 MHz;'");
  }
  return {{make_number(amount * *seconds_in(unit.word) * *rate_, syntax.place)}};
}

}  // namespace stator::spec
