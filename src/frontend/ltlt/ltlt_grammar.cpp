// Precedence climbing. Operators of one level make one flat node, so that a long sum or conjunction
// costs no depth.
#include "frontend/ltlt/ltlt_grammar.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "frontend/ltlt/ltlt_habits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

using Form = Syntax::Form;

enum LtltLevel {
  no_level,
  iff_level,
  implies_level,
  or_level,
  and_level,
  until_level,
  compare_level,
  shift_level,
  sum_level,
  product_level,
  sign_level,
};

int ltlt_level(std::string_view op) {
  static const std::map<std::string_view, int> levels = {
      {"<->", iff_level},     {"->", implies_level}, {"||", or_level},      {"|", or_level},
      {"&&", and_level},      {"&", and_level},      {"U", until_level},    {"W", until_level},
      {"R", until_level},     {"S", until_level},    {"==", compare_level}, {"!=", compare_level},
      {"<", compare_level},   {"<=", compare_level}, {">", compare_level},  {">=", compare_level},
      {"+", sum_level},       {"-", sum_level},      {"*", product_level},  {"/", product_level},
      {"div", product_level}, {"%", product_level},  {"<<", shift_level},   {">>", shift_level}};
  const auto found = levels.find(op);
  return found == levels.end() ? no_level : found->second;
}

bool is_type_word(std::string_view word) {
  return std::find(type_words().begin(), type_words().end(), word) != type_words().end();
}

bool starts_statement(std::string_view word) {
  return std::count(statement_words().begin(), statement_words().end(), word) > 0;
}

// Of the words that may follow a name, only `when`, `within` and the units are not reserved.
bool starts_operand(const Token& token) {
  if (token.kind != Token::Kind::word) return token.text == "(" || token.text == "!";
  if (seconds_in(token.text) || hertz_in(token.text)) return false;
  return ltlt_level(token.text) == no_level && token.text != "when" && token.text != "within";
}

const Dialect& ltlt_dialect() {
  static const Dialect dialect{
      .symbols = {"<->", "->", "..", "<=", ">=", "==", "!=", "&&", "||", "<<", ">>", "**"},
      .has_c_comments = true,
      .has_hash_comments = true,
      .has_strings = true};
  return dialect;
}

}  // namespace

bool is_reserved_word(std::string_view word) {
  static const std::set<std::string_view> words = {
      "X",    "F",     "G",   "U",   "W",   "R",    "Y",   "O",      "H",      "S",  "WX",
      "true", "false", "abs", "min", "max", "prev", "div", "forall", "exists", "sum"};
  return words.contains(word) || is_type_word(word) || starts_statement(word);
}

const std::vector<std::string>& statement_words() {
  static const std::vector<std::string> words = {
      "controller", "const",     "input",    "output",   "hint",      "define",
      "assume",     "guarantee", "minimize", "maximize", "constrain", "semantics"};
  return words;
}

const std::vector<std::string>& type_words() {
  static const std::vector<std::string> words = {"bool",   "int",  "uint", "fixed",
                                                 "ufixed", "enum", "nat",  "real"};
  return words;
}

std::optional<Rational> seconds_in(std::string_view unit) {
  static const std::map<std::string_view, int> per_second = {
      {"s", 1}, {"ms", 1'000}, {"us", 1'000'000}, {"ns", 1'000'000'000}};
  const auto found = per_second.find(unit);
  return found == per_second.end() ? std::nullopt : std::optional(ratio(1, found->second));
}

std::optional<Rational> hertz_in(std::string_view unit) {
  static const std::map<std::string_view, int> hertz = {
      {"Hz", 1}, {"kHz", 1'000}, {"MHz", 1'000'000}, {"GHz", 1'000'000'000}};
  const auto found = hertz.find(unit);
  return found == hertz.end() ? std::nullopt : std::optional(Rational(found->second));
}

LtltGrammar::LtltGrammar(const std::shared_ptr<const SourceFile>& file)
    : SyntaxReader({file, file->text}, ltlt_dialect()) {}

const Syntax* LtltGrammar::formula() {
  const Token& first = tokens.peek();
  const Syntax* condition = infix(iff_level);
  refuse_foreign_operator(tokens);
  if (!tokens.at("?")) return condition;
  const TokenStream::Nesting nesting(tokens);
  const Token& question = tokens.next();
  const Syntax* then = formula();
  tokens.expect_closing(":", question);
  return node(Form::conditional, first, {condition, then, formula()});
}

const Syntax* LtltGrammar::term() { return infix(shift_level); }

const Syntax* LtltGrammar::constant() {
  const Token& bracket = tokens.peek();
  if (!tokens.take("[")) return formula();
  std::vector<const Syntax*> entries = {formula()};
  while (tokens.take(",") && !tokens.at("]")) entries.push_back(formula());
  tokens.expect_closing("]", bracket);
  return node(Form::table, bracket, std::move(entries));
}

const Syntax* LtltGrammar::infix(int loosest) {
  const TokenStream::Nesting nesting(tokens);
  const Token& first = tokens.peek();
  const Syntax* left = prefix();
  for (int level = 0; (level = ltlt_level(tokens.peek().text)) >= loosest;) {
    left = chain(first, left, level);
  }
  return left;
}

const Syntax* LtltGrammar::chain(const Token& first, const Syntax* left, int level) {
  const bool groups_right = level == implies_level || level == until_level;
  std::vector<const Syntax*> parts = {left};
  std::vector<std::string_view> operators;
  while (ltlt_level(tokens.peek().text) == level) {
    refuse_foreign_operator(tokens);
    const Token& op = tokens.next();
    if (level == until_level && tokens.at("[")) {
      const auto [from, to] = bounds(op);
      return node(Form::bounded, first, {left, infix(level), from, to}, {op.text});
    }
    operators.push_back(op.text);
    parts.push_back(infix(groups_right ? level : level + 1));
  }
  return node(Form::chain, first, std::move(parts), std::move(operators));
}

const Syntax* LtltGrammar::prefix() {
  if (!tokens.at_any({"-", "!", "X", "WX", "F", "G", "Y", "O", "H"})) return power();
  const Token& op = tokens.next();
  if (op.text == "-") return node(Form::prefix, op, {infix(sign_level)});
  if (op.text == "!" || !tokens.at("[")) return node(Form::prefix, op, {infix(compare_level)});
  const auto [from, to] = bounds(op);
  return node(Form::prefix, op, {infix(compare_level), from, to});
}

std::pair<const Syntax*, const Syntax*> LtltGrammar::bounds(const Token& op) {
  const Token& bracket = tokens.next();
  if (op.text == "WX" || op.text == "W" || op.text == "R") {
    throw fault(tokens.place(bracket), fmt::format("{} takes no bound", op.text),
                op.text == "WX" ? "G[n..n] is the weak form of X[n]" : "U[a..b] and S[a..b] do");
  }
  const Syntax* from = term();
  const Syntax* to = from;
  if (op.text != "X" && op.text != "Y") {
    if (!tokens.take("..")) {
      throw tokens.unexpected("'..'", fmt::format("the bound is a range, as in {}[0..5]", op.text));
    }
    to = term();
  } else if (tokens.at_any({"..", ":"})) {
    throw tokens.unexpected(
        "']'", fmt::format("for a range, {}[a..b] means some step and {}[a..b] every step",
                           op.text == "X" ? "F" : "O", op.text == "X" ? "G" : "H"));
  }
  tokens.expect_closing("]", bracket);
  return {from, to};
}

const Syntax* LtltGrammar::power() {
  const Token& first = tokens.peek();
  const Syntax* base = selection(first, primary());
  if (seconds_in(tokens.peek().text)) {
    base = node(Form::time, first, {base, node(Form::name, tokens.next())});
  }
  if (!tokens.take("**")) return base;
  return node(Form::chain, first, {base, infix(sign_level)}, {"**"});
}

const Syntax* LtltGrammar::selection(const Token& first, const Syntax* base) {
  if (!tokens.at("[")) return base;
  const TokenStream::Nesting nesting(tokens);
  refuse_foreign_selection(tokens);
  const Token& bracket = tokens.next();
  std::vector<const Syntax*> parts = {base, formula()};
  if (tokens.at("..")) throw tokens.unexpected("']'", "a field is written as in x[7:4]");
  if (tokens.take(":")) parts.push_back(formula());
  tokens.expect_closing("]", bracket);
  return selection(first, node(Form::index, first, std::move(parts)));
}

const Syntax* LtltGrammar::primary() {
  const Token& first = tokens.peek();
  if (first.kind == Token::Kind::number) return node(Form::number, tokens.next());
  if (tokens.take("(")) {
    const Syntax* inner = formula();
    tokens.expect_closing(")", first);
    return inner;
  }
  if (tokens.at_any({"forall", "exists", "sum"})) return expansion(tokens.next());
  if (tokens.at_any({"true", "false"})) return node(Form::name, tokens.next());
  if (tokens.at_any({"abs", "min", "max", "prev"})) return call(tokens.next());
  if (first.kind != Token::Kind::word || is_reserved_word(first.text)) {
    const Place before = tokens.place_after_last();
    if (starts_statement(first.text) && tokens.place(first).line() > before.line()) {
      throw fault(before, "expected a value or a formula", "the statement breaks off here");
    }
    throw tokens.unexpected("a value or a formula", remedy_for_operand(tokens));
  }
  if (starts_operand(tokens.peek(1)) && !is_function(first.text)) refuse_foreign_prefix(tokens);
  if (tokens.peek(1).text == "(") return call(tokens.next());
  return node(Form::name, tokens.next());
}

const Syntax* LtltGrammar::call(const Token& name) {
  const Token& opening = tokens.peek();
  tokens.expect("(", fmt::format("after '{}'", name.text));
  std::vector<const Syntax*> arguments = {formula()};
  while (tokens.take(",")) arguments.push_back(formula());
  tokens.expect_closing(")", opening);
  return node(Form::call, name, std::move(arguments));
}

const Syntax* LtltGrammar::expansion(const Token& word) {
  const Syntax* index = new_name("an index");
  tokens.expect("in", fmt::format("as in '{} i in 0..3: ...'", word.text));
  const bool is_named = tokens.peek().kind == Token::Kind::word && tokens.peek(1).text == ":";
  const Syntax* domain = is_type_word(tokens.peek().text) || is_named ? type() : range();
  tokens.expect(":", "after the range");
  return node(Form::expansion, word, {formula(), index, domain});
}

const Syntax* LtltGrammar::range() {
  const Token& first = tokens.peek();
  const Syntax* lo = term();
  if (!tokens.take("..")) throw tokens.unexpected("'..'", "a range is written as in 0..7");
  return node(Form::range, first, {lo, term()});
}

const Syntax* LtltGrammar::type() {
  if (tokens.peek().kind != Token::Kind::word) {
    throw tokens.unexpected("a type", "write one like bool, uint<8>, int[-40..215] or real");
  }
  if (!is_type_word(tokens.peek().text)) return node(Form::name, tokens.next());
  const Token& word = tokens.next();
  const Token& opening = tokens.peek();
  std::vector<const Syntax*> parts;
  if (word.text == "enum") {
    tokens.expect("{", "and the members of the enum");
    do {
      parts.push_back(new_name("a member"));
      if (tokens.at("=")) {
        throw fault(tokens.place(tokens.peek()), "giving a member its value is not supported",
                    "use a type such as uint<3>, and 'const NOP = 7;' for each code");
      }
    } while (tokens.take(","));
    tokens.expect_closing("}", opening);
  } else if (tokens.at("[") && tokens.peek(2).text != "]") {
    tokens.next();
    parts.push_back(range());
    tokens.expect_closing("]", opening);
  } else if (tokens.take("<")) {
    do {
      parts.push_back(term());
    } while (tokens.take(","));
    if (tokens.at(">=")) {  // as in `output y : int<8>= 0`
      tokens.take_character();
    } else {
      tokens.expect_closing(">", opening);
    }
  }
  if (tokens.at("[")) {
    throw fault(tokens.place(tokens.peek()), "a type takes no size in brackets",
                "write an array as in 'input a[4] : bool;', a width as in int<8>, and a range as "
                "in int[0..7]");
  }
  return node(Form::type, word, std::move(parts));
}

const Syntax* LtltGrammar::new_name(std::string_view what) {
  const Token& name = tokens.expect_word(fmt::format("the name of {}", what));
  if (is_reserved_word(name.text)) {
    throw fault(tokens.place(name),
                fmt::format("'{}' is a reserved word, and cannot name {}", name.text, what),
                fmt::format("choose another name, such as '{}_'", name.text));
  }
  return node(Form::name, name);
}

}  // namespace stator::spec
