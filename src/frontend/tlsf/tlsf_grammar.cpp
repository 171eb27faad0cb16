#include "frontend/tlsf/tlsf_grammar.h"

#include <fmt/core.h>

#include <set>
#include <unordered_map>

namespace stator::spec {

namespace {

// Loosest first. Unlike in .ltlt, the temporal operators bind less tightly than implication.
namespace tlsf_level {
enum : int {
  none,
  pattern,
  triggered,
  since,
  release,
  until,
  weak_until,
  implication,
  disjunction,
  conjunction,
  membership,
  comparison,
  set_union,
  set_intersection,
  set_difference,
  sum,
  quotient,
  product,
  operand,
};
}  // namespace tlsf_level

struct TlsfOperator {
  std::string_view spelling;
  int level;
};

const TlsfOperator* tlsf_infix(std::string_view text) {
  static const auto table = [] {
    using namespace tlsf_level;
    const std::vector<std::pair<int, std::vector<std::string_view>>> synonyms = {
        {pattern, {"~"}},
        {triggered, {"T"}},
        {since, {"S"}},
        {release, {"R"}},
        {until, {"U"}},
        {weak_until, {"W"}},
        {implication, {"->", "IMPLIES"}},
        {implication, {"<->", "EQUIV"}},
        {disjunction, {"||", "OR"}},
        {conjunction, {"&&", "AND"}},
        {membership, {"<-", "IN", "ELEM"}},
        {comparison, {"==", "EQ"}},
        {comparison, {"!=", "/=", "NEQ"}},
        {comparison, {"<", "LE"}},
        {comparison, {"<=", "LEQ"}},
        {comparison, {">", "GE"}},
        {comparison, {">=", "GEQ"}},
        {set_union, {"(+)", "CUP"}},
        {set_intersection, {"(*)", "CAP"}},
        {set_difference, {"(-)", "(\\)", "SETMINUS"}},
        {sum, {"+", "PLUS"}},
        {sum, {"-", "MINUS"}},
        {quotient, {"/", "DIV"}},
        {quotient, {"%", "MOD"}},
        {product, {"*", "MUL"}}};
    std::unordered_map<std::string_view, TlsfOperator> operators;
    for (const auto& [level, spellings] : synonyms) {
      for (const std::string_view each : spellings) operators[each] = {spellings[0], level};
    }
    return operators;
  }();
  const auto found = table.find(text);
  return found == table.end() ? nullptr : &found->second;
}

// The binary operator that a big operator repeats.
const TlsfOperator* tlsf_big_operator(std::string_view text) {
  if (text == "FORALL") return tlsf_infix("&&");
  if (text == "EXISTS") return tlsf_infix("||");
  if (text == "SUM") return tlsf_infix("+");
  if (text == "PROD") return tlsf_infix("*");
  static const std::set<std::string_view> repeatable = {"&&", "||", "+", "*", "(+)", "(*)"};
  const TlsfOperator* op = tlsf_infix(text);
  return op != nullptr && repeatable.contains(op->spelling) ? op : nullptr;
}

bool tlsf_groups_right(int level) {
  using namespace tlsf_level;
  return level == since || level == until || level == weak_until || level == implication ||
         level == set_difference || level == quotient;
}

bool is_tlsf_keyword(std::string_view word) {
  static const std::set<std::string_view> words = {
      "NOT", "AND", "OR",       "IMPLIES", "EQUIV", "PLUS", "MINUS", "MUL", "DIV",   "MOD", "SIZE",
      "MIN", "MAX", "SETMINUS", "CAP",     "CUP",   "SUM",  "PROD",  "IN",  "X",     "F",   "G",
      "U",   "W",   "R",        "Y",       "H",     "O",    "S",     "T",   "SIZEOF"};
  return words.contains(word);
}

const Dialect& tlsf_dialect() {
  static const Dialect dialect{.symbols = {"<->", "(+)", "(*)", "(-)", "(\\)", "->", "<-", "..",
                                           "<=", ">=", "==", "!=", "/=", "&&", "||"},
                               .word_characters = "@'",
                               .has_c_comments = true,
                               .nests_comments = true,
                               .has_strings = true};
  return dialect;
}

}  // namespace

TlsfGrammar::TlsfGrammar(const std::shared_ptr<const SourceFile>& file)
    : SyntaxReader({file, file->text}, tlsf_dialect()) {}

const Syntax* TlsfGrammar::expression() { return infix(tlsf_level::pattern); }

// The cases of a definition follow each other with nothing between, and one may start with "&&[".
int TlsfGrammar::infix_level() const {
  const TlsfOperator* op = tlsf_infix(tokens.peek().text);
  return op == nullptr || tokens.peek(1).text == "[" ? tlsf_level::none : op->level;
}

const Syntax* TlsfGrammar::infix(int loosest) {
  const TokenStream::Nesting nesting(tokens);
  const Token& first = tokens.peek();
  const Syntax* left = operand();
  for (int level = 0; (level = infix_level()) >= loosest;) {
    std::vector<const Syntax*> parts = {left};
    std::vector<std::string_view> operators;
    while (infix_level() == level) {
      operators.push_back(tlsf_infix(tokens.next().text)->spelling);
      parts.push_back(infix(tlsf_groups_right(level) ? level : level + 1));
    }
    left = node(Syntax::Form::chain, first, std::move(parts), std::move(operators));
  }
  return left;
}

const Syntax* TlsfGrammar::operand() {
  const Token& first = tokens.peek();
  if (tokens.peek(1).text == "[") {
    if (const TlsfOperator* op = tlsf_big_operator(first.text)) {
      return big_operator(op->spelling, op->level);
    }
  }
  if (tokens.at_any({"X", "F", "G", "Y", "H", "O"})) return temporal_prefix();
  if (tokens.take("!") || tokens.take("NOT")) {
    return node(Syntax::Form::prefix, first, {infix(tlsf_level::membership)});
  }
  if (!tokens.at_any({"SIZEOF", "SIZE", "MIN", "MAX", "-"})) return primary();
  tokens.next();
  return node(Syntax::Form::prefix, first, {infix(tlsf_level::operand)});
}

const Syntax* TlsfGrammar::temporal_prefix() {
  const Token& op = tokens.next();
  const Token& bracket = tokens.peek();
  std::vector<const Syntax*> parts = {nullptr};
  bool is_strong = false;
  if (tokens.take("[")) {
    is_strong = tokens.take("!");
    if (!is_strong || op.text != "X" || !tokens.at("]")) {
      parts.push_back(expression());
      const bool takes_range = op.text != "X" && op.text != "Y";
      if (takes_range) tokens.expect(":", fmt::format("as in {}[0:3]", op.text));
      parts.push_back(takes_range ? expression() : parts.back());
      is_strong = tokens.take("!") || is_strong;
    }
    tokens.expect_closing("]", bracket);
  }
  parts[0] = infix(tlsf_level::membership);
  return node(Syntax::Form::prefix, op, std::move(parts),
              std::vector<std::string_view>(is_strong ? 1 : 0, "!"));
}

const Syntax* TlsfGrammar::big_operator(std::string_view spelling, int level) {
  const Token& first = tokens.next();
  std::vector<const Syntax*> parts = list_until("]", tokens.next());
  const int body_level = level >= tlsf_level::sum         ? tlsf_level::operand
                         : level >= tlsf_level::set_union ? tlsf_level::sum
                                                          : tlsf_level::membership;
  parts.insert(parts.begin(), infix(body_level));
  return node(Syntax::Form::expansion, first, std::move(parts), {spelling});
}

const Syntax* TlsfGrammar::primary() {
  const Token& first = tokens.peek();
  if (first.kind == Token::Kind::number) return node(Syntax::Form::number, tokens.next());
  if (tokens.at("{")) return set();
  if (tokens.take("(")) {
    const Syntax* inner = expression();
    tokens.expect_closing(")", first);
    return inner;
  }
  if (tokens.take("|")) {
    const Syntax* inner = infix(tlsf_level::set_union);
    tokens.expect_closing("|", first);
    return node(Syntax::Form::prefix, first, {inner});
  }
  if (first.kind != Token::Kind::word || is_tlsf_keyword(first.text)) {
    throw tokens.unexpected("a value or a formula");
  }
  const Syntax* name = node(Syntax::Form::name, tokens.next());
  if (first.text == "true" || first.text == "false" || first.text == "_") return name;
  const Token& opening = tokens.peek();
  if (tokens.take("(")) return node(Syntax::Form::call, first, list_until(")", opening));
  if (!tokens.take("[")) return name;
  const Syntax* index = expression();
  tokens.expect_closing("]", opening);
  return node(Syntax::Form::index, first, {name, index});
}

const Syntax* TlsfGrammar::set() {
  const Token& brace = tokens.next();
  std::vector<const Syntax*> parts;
  while (!tokens.at("}") && (parts.empty() || tokens.take(","))) parts.push_back(expression());
  const bool is_range = parts.size() == 2 && tokens.take("..");
  if (is_range) parts.push_back(expression());
  if (tokens.at("..")) throw tokens.unexpected("'}'", "a range gives its first two: {0, 1 .. n}");
  tokens.expect_closing("}", brace);
  return node(is_range ? Syntax::Form::range : Syntax::Form::set, brace, std::move(parts));
}

std::vector<const Syntax*> TlsfGrammar::list_until(std::string_view closing, const Token& opening) {
  std::vector<const Syntax*> parts;
  while (!tokens.at(closing) && (parts.empty() || tokens.take(","))) parts.push_back(expression());
  tokens.expect_closing(closing, opening);
  return parts;
}

const Syntax* TlsfGrammar::new_name(std::string_view what) {
  const Token& name = tokens.expect_word(fmt::format("the name of {}", what));
  if (is_tlsf_keyword(name.text) || name.text == "true" || name.text == "false") {
    throw fault(tokens.place(name),
                fmt::format("'{}' is a reserved word, and cannot name {}", name.text, what));
  }
  return node(Syntax::Form::name, name);
}

}  // namespace stator::spec
