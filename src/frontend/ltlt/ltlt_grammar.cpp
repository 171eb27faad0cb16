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
      {"div", product_level}, {"%", product_level}};
  const auto found = levels.find(op);
  return found == levels.end() ? no_level : found->second;
}

const std::vector<std::string>& type_words() {
  static const std::vector<std::string> words = {"bool",   "int",  "uint", "fixed",
                                                 "ufixed", "enum", "nat",  "real"};
  return words;
}

bool is_type_word(std::string_view word) {
  return std::find(type_words().begin(), type_words().end(), word) != type_words().end();
}

bool starts_statement(std::string_view word) {
  return std::count(statement_words().begin(), statement_words().end(), word) > 0;
}

// Of the words that may follow a name, `when` and `within` are the only ones that are not reserved.
bool starts_operand(const Token& token) {
  if (token.kind != Token::Kind::word) return token.text == "(" || token.text == "!";
  return ltlt_level(token.text) == no_level && token.text != "when" && token.text != "within";
}

const Dialect& ltlt_dialect() {
  static const Dialect dialect{.symbols = {"<->", "->", "..", "<=", ">=", "==", "!=", "&&", "||"},
                               .has_c_comments = true,
                               .has_hash_comments = true};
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

const Syntax* LtltGrammar::term() { return infix(sum_level); }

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
    const std::string_view op = tokens.next().text;
    if (level == until_level && tokens.at("[")) {
      throw fault(tokens.place(tokens.peek()), fmt::format("{} takes no bound", op),
                  "only X[n], F[a..b] and G[a..b] do");
    }
    operators.push_back(op == "&" ? "&&" : op == "|" ? "||" : op);
    parts.push_back(infix(groups_right ? level : level + 1));
  }
  return node(Form::chain, first, std::move(parts), std::move(operators));
}

const Syntax* LtltGrammar::prefix() {
  if (!tokens.at_any({"-", "!", "X", "WX", "F", "G", "Y", "O", "H"})) return primary();
  const Token& op = tokens.next();
  if (op.text == "-") return node(Form::prefix, op, {infix(sign_level)});
  if (op.text != "!" && tokens.at("[")) return bounded(op);
  return node(Form::prefix, op, {infix(compare_level)});
}

const Syntax* LtltGrammar::bounded(const Token& op) {
  const Token& bracket = tokens.next();
  if (op.text != "X" && op.text != "F" && op.text != "G") {
    throw fault(
        tokens.place(bracket), fmt::format("{} takes no bound", op.text),
        op.text == "WX" ? "G[n..n] is the weak form of X[n]" : "only X[n], F[a..b] and G[a..b] do");
  }
  const Syntax* from = term();
  const Syntax* to = from;
  if (op.text == "X" && tokens.at("..")) {
    throw tokens.unexpected("']'", "for a range, F[a..b] means some step and G[a..b] every step");
  }
  if (op.text != "X") {
    if (!tokens.take("..")) {
      throw tokens.unexpected("'..'", fmt::format("the bound is a range, as in {}[0..5]", op.text));
    }
    to = term();
  }
  tokens.expect_closing("]", bracket);
  return node(Form::prefix, op, {infix(compare_level), from, to});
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
  if (starts_operand(tokens.peek(1))) refuse_foreign_prefix(tokens);
  if (tokens.peek(1).text == "(") return call(tokens.next());
  const Syntax* name = node(Form::name, tokens.next());
  const Token& bracket = tokens.peek();
  if (!tokens.take("[")) return name;
  const Syntax* index = formula();
  tokens.expect_closing("]", bracket);
  return node(Form::index, first, {name, index});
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
  const Syntax* domain = is_type_word(tokens.peek().text) ? type() : range();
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
  if (!is_type_word(tokens.peek().text)) {
    const std::string guess = did_you_mean(tokens.peek().text, type_words());
    throw tokens.unexpected("a type", guess.empty() || tokens.peek(1).text == ";"
                                          ? "write one like bool, uint<8>, int[-40..215] or real"
                                          : guess);
  }
  const Token& word = tokens.next();
  const Token& opening = tokens.peek();
  std::vector<const Syntax*> parts;
  if (word.text == "enum") {
    tokens.expect("{", "and the members of the enum");
    do {
      parts.push_back(new_name("a member"));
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
    tokens.expect_closing(">", opening);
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
