#include "frontend/ltlt/ltlt_habits.h"

#include <map>

namespace stator::spec {

void refuse_foreign_operator(const TokenStream& tokens) {
  static const std::map<std::string_view, std::string_view> remedies = {
      {"=", "write == to compare"},
      {"=>", "write -> for 'implies', or >= to compare"},
      {"=<", "write <= to compare"},
      {"<=>", "write <-> for 'if and only if'"},
      {"==>", "write -> for 'implies'"},
      {"|->", "write -> for 'implies'"},
      {"|=", "write 'a -> X b' for 'implies in the next step'"},
      {"===", "write == to compare"},
      {"<>", "write != for 'differs from'"},
      {"/=", "write != for 'differs from'"},
      {"<<", "multiply by a power of two"},
      {">>", "write div and a power of two"},
      {"**", "write the product out, as in x * x"},
      {"^", "write != for exclusive or, and x * x for a square"},
      {"'", "write numbers without a width, and prev(v) for the value one step ago"},
      {"in", "write the range as a chain, as in 0 <= y <= 3"},
      {"iff", "write <->"},
      {"and", "write &&"},
      {"or", "write ||"},
      {"xor", "write !="},
      {"mod", "write %"},
      {"implies", "write ->"},
      {"until", "write U"}};
  const Token &first = tokens.peek(), &second = tokens.peek(1);
  Place place = tokens.place(first);
  auto found = remedies.end();
  if (second.kind == Token::Kind::symbol && second.begin == first.end) {
    found = remedies.find(std::string(first.text) + std::string(second.text));
  }
  if (found != remedies.end()) place.length = second.end - first.begin;
  if (found == remedies.end()) found = remedies.find(first.text);
  if (found == remedies.end()) return;
  throw fault(place, quoted_text(found->first) + " is not an operator", std::string(found->second));
}

void refuse_foreign_prefix(const TokenStream& tokens) {
  static const std::map<std::string_view, std::string_view> remedies = {
      {"not", "write !"},
      {"always", "write G"},
      {"globally", "write G"},
      {"never", "write G !(...)"},
      {"eventually", "write F"},
      {"finally", "write F"},
      {"next", "write X before a formula; to relate values, prev(v) is v one step ago"},
      {"past", "write prev(v)"},
      {"pre", "write prev(v)"},
      {"if", "write c -> p for a rule, or c ? a : b for a choice"}};
  const std::string_view word = tokens.peek().text;
  const auto found = remedies.find(word);
  const bool is_run = word.find_first_not_of("XFGYOH") == std::string_view::npos;
  if (found == remedies.end() && !is_run) return;
  throw fault(tokens.place(tokens.peek()), quoted_text(word) + " is not an operator",
              std::string(is_run ? "separate temporal operators with spaces, as in 'G F p'"
                                 : found->second));
}

std::string remedy_for_operand(const TokenStream& tokens) {
  const std::string_view second = tokens.peek(1).text;
  if (tokens.at("~")) return "write ! for 'not'";
  if (tokens.at(".")) return "write 0.5, not .5";
  if (tokens.at("+")) return "a number needs no plus sign";
  if (tokens.at("$")) return "prev(v) is v one step ago, and c && !prev(c) a rising edge";
  if (tokens.at("[") && second == "]") return "write G for 'always'";
  if (tokens.at("<") && second == ">") return "write F for 'eventually'";
  if (tokens.at("\"")) return "a label is a name without quotes, as in 'guarantee cutoff : ...'";
  return "";
}

}  // namespace stator::spec
