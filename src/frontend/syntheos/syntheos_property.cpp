#include "frontend/syntheos/syntheos_property.h"

#include <fmt/core.h>

#include <map>

#include "frontend/spec/builder.h"
#include "frontend/spec/operators.h"
#include "support/text.h"

namespace stator::spec {

namespace {

const Dialect& syntheos_dialect() {
  static const Dialect dialect{.symbols = {"<->", "->", "<=", ">=", "==", "!=", "**", "&&", "||"}};
  return dialect;
}

// Operators need no space between them, as in "GX(...)": outside atoms, this puts one there.
Passage with_operators_apart(const Passage& text) {
  Passage apart{text.file};
  bool is_in_atom = false;
  for (std::size_t i = 0; i < text.text.size(); ++i) {
    const char c = text.text[i];
    is_in_atom = c == '[' || (is_in_atom && c != ']');
    apart.text += c;
    apart.offsets.push_back(text.offsets[i]);
    if (is_in_atom || std::string_view("XFGWR").find(c) == std::string_view::npos) continue;
    apart.text += ' ';
    apart.offsets.push_back(text.offsets[i] + 1);
  }
  apart.offsets.push_back(text.offsets.back());
  return apart;
}

class PropertyParser {
 public:
  PropertyParser(const Passage& text, const Spec& spec)
      : spec_(spec), tokens_(with_operators_apart(text), syntheos_dialect()) {
    for (const Variable& variable : spec.variables)
      indices_.emplace(variable.name, indices_.size());
  }

  ExprPtr parse() {
    const Built property = formula();
    if (!tokens_.at_end()) throw tokens_.unexpected("an operator", remedy_for_operator());
    return property.expr;
  }

 private:
  // `/` and `%` depend on whether Z3 would take the term for an Int or a Real.
  struct Number : Built {
    bool is_real = false;
  };

  std::string remedy_for_operator() const {
    return tokens_.at("U") ? "this format has no U; 'a U b' is '(a W b) & F b'" : "";
  }

  Built build(Op op, const std::vector<Built>& args, const Token& first) {
    builder_.spend(tokens_.place(first));
    return builder_.build(op, args, tokens_.place_from(first));
  }

  Built formula() {
    const Token& first = tokens_.peek();
    Built left = junction();
    while (tokens_.at_any({"->", "<->", "W", "R"})) {
      const Op op = infix_operator(tokens_.next().text);
      left = build(op, {left, junction()}, first);
    }
    return left;
  }

  Built junction() {
    const Token& first = tokens_.peek();
    Built left = unary();
    while (tokens_.at_any({"&", "|", "&&", "||"})) {
      const std::string_view word = tokens_.peek().text;
      std::vector<Built> operands = {left};
      while (tokens_.take(word)) operands.push_back(unary());
      left = build(word[0] == '&' ? Op::and_ : Op::or_, operands, first);
    }
    return left;
  }

  Built unary() {
    const TokenStream::Nesting nesting(tokens_);
    const Token& first = tokens_.peek();
    if (tokens_.at_any({"!", "X", "F", "G"})) {
      const Op op = prefix_operator(tokens_.next().text);
      const int steps = op == Op::next ? 1 : 0;
      steps_ahead_ += steps;
      const Built operand = unary();
      steps_ahead_ -= steps;
      return build(op, {operand}, first);
    }
    if (tokens_.take("(")) {
      Built inner = formula();
      if (tokens_.at("U")) throw tokens_.unexpected("an operator", remedy_for_operator());
      tokens_.expect_closing(")", first);
      return inner;
    }
    if (!tokens_.take("[")) {
      throw tokens_.unexpected("a formula", "an atom stands in square brackets: [x < 3]");
    }
    const Built atom = comparison();
    if (!atom.expr->is_boolean) throw tokens_.unexpected("a comparison");
    tokens_.expect_closing("]", first);
    close_late_parentheses();
    return atom;
  }

  // Syntheos rewrites y(...) as text before it parses, so a `y(` may be closed after its atom.
  void close_late_parentheses() {
    for (; !unclosed_.empty(); unclosed_.pop_back()) {
      tokens_.expect_closing(")", *unclosed_.back());
      warn("this parenthesis is closed outside its atom", tokens_.place(*unclosed_.back()),
           "it is read as Syntheos reads it; move the ')' inside the square brackets");
    }
  }

  Number comparison() {
    const Token& first = tokens_.peek();
    const auto at_relation = [&] { return tokens_.at_any({"==", "!=", "<", "<=", ">", ">="}); };
    Number left = sum();
    if (tokens_.at("=")) throw tokens_.unexpected("a comparison", "write == to compare");
    if (!at_relation()) return left;
    const Op op = infix_operator(tokens_.next().text);
    const Number right = sum();
    if (at_relation())
      throw tokens_.unexpected("']'", "an atom is one comparison; join two with &");
    return calculate(op, {left, right}, first);
  }

  Number calculate(Op op, const std::vector<Number>& args, const Token& first) {
    bool is_real = false;
    for (const Number& arg : args) {
      if (arg.expr->is_boolean) throw fault(arg.expr->place, "expected a number, found a formula");
      is_real = is_real || arg.is_real;
    }
    return {build(op, {args.begin(), args.end()}, first), is_real};
  }

  Number sum() {
    const Token& first = tokens_.peek();
    Number left = product();
    while (tokens_.at_any({"+", "-"})) {
      const Op op = infix_operator(tokens_.next().text);
      left = calculate(op, {left, product()}, first);
    }
    return left;
  }

  Number product() {
    const Token& first = tokens_.peek();
    Number left = signed_power();
    while (tokens_.at_any({"*", "/", "%"})) {
      const Op op = infix_operator(tokens_.next().text);
      const Number right = signed_power();
      left =
          op == Op::multiply ? calculate(op, {left, right}, first) : divide(op, left, right, first);
    }
    return left;
  }

  // Between two literals these are Python's operators, and otherwise those of SMT-LIB.
  Number divide(Op op, const Number& left, const Number& right, const Token& first) {
    const Place& place = right.expr->place;
    if (!is_constant(right.expr)) throw fault(place, "a divisor must be a constant");
    if (right.expr->value == 0) throw fault(place, "division by zero");
    const bool is_real = left.is_real || right.is_real;
    if (op == Op::divide && (is_real || is_constant(left.expr))) {
      return {calculate(op, {left, right}, first), true};
    }
    if (is_real) throw fault(tokens_.place_from(first), "'%' needs integers");
    if (is_constant(left.expr)) return calculate(op, {left, right}, first);
    const Number size = calculate(Op::abs, {right}, first);
    if (op == Op::modulo) return calculate(op, {left, size}, first);
    const Number quotient = calculate(Op::floor_div, {left, size}, first);
    return right.expr->value > 0 ? quotient : calculate(Op::negate, {quotient}, first);
  }

  Number signed_power() {
    const TokenStream::Nesting nesting(tokens_);
    const Token& first = tokens_.peek();
    if (tokens_.take("+")) return signed_power();
    if (tokens_.take("-")) return calculate(Op::negate, {signed_power()}, first);
    Number base = primary();
    if (!tokens_.take("**")) return base;
    const ExprPtr exponent = signed_power().expr;
    if (!is_constant(exponent) || !is_integer(exponent->value)) {
      throw fault(exponent->place, "an exponent must be a whole constant");
    }
    constexpr int highest = 64;
    Number power = base;
    const auto count =
        number_between(exponent->value.get_num(), "an exponent", 1, highest, exponent->place);
    for (int i = 1; i < count; ++i) power = calculate(Op::multiply, {power, base}, first);
    return power;
  }

  Number primary() {
    const Token& first = tokens_.peek();
    if (first.kind == Token::Kind::number) {
      const Place place = tokens_.place(tokens_.next());
      return {{make_number(literal_value(first.text, place), place)},
              first.text.find('.') != std::string_view::npos};
    }
    if (!tokens_.take("(")) return variable(0);
    Number inner = comparison();
    tokens_.expect_closing(")", first);
    return inner;
  }

  Number variable(int steps_back) {
    const TokenStream::Nesting nesting(tokens_);
    const Token& name =
        tokens_.expect_word(steps_back == 0 ? "a number or a variable" : "a variable");
    if (name.text == "y" && tokens_.at("(")) return previous(name, steps_back + 1);
    const Place place = tokens_.place(name);
    if (tokens_.at("(")) {
      throw fault(place, quoted_text(name.text) + " is not a function",
                  "an atom holds arithmetic and y(...), and is never run as code");
    }
    const auto found = indices_.find(name.text);
    if (found == indices_.end()) {
      std::vector<std::string> known;
      for (const Variable& each : spec_.variables) known.push_back(each.name);
      const std::string guess = did_you_mean(name.text, known);
      throw fault(place, "unknown name " + quoted_text(name.text),
                  guess.empty() ? "list it under 'variables'" : guess);
    }
    return {{make_variable(spec_, found->second, place)},
            spec_.variables[found->second].type.kind == Kind::real};
  }

  Number previous(const Token& name, int steps_back) {
    if (steps_back > steps_ahead_) {
      throw fault(tokens_.place(name), "this looks back before the first step",
                  "each level of y(...) needs an X around its atom");
    }
    const Token& opening = tokens_.next();
    const Number inner = variable(steps_back);
    if (tokens_.at("]")) {
      unclosed_.push_back(&opening);
    } else {
      tokens_.expect(")", "after the variable of y(...)");
    }
    return calculate(Op::prev, {inner}, name);
  }

  const Spec& spec_;
  TokenStream tokens_;
  Builder builder_;
  std::map<std::string_view, int> indices_;
  int steps_ahead_ = 0;
  std::vector<const Token*> unclosed_;
};

}  // namespace

ExprPtr parse_syntheos_property(const Passage& text, const Spec& spec) {
  return PropertyParser(text, spec).parse();
}

}  // namespace stator::spec
