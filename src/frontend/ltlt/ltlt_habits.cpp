#include "frontend/ltlt/ltlt_habits.h"

#include <fmt/core.h>

#include <map>

#include "frontend/ltlt/ltlt_grammar.h"
#include "support/text.h"

namespace stator::spec {

namespace {

// The text after a place, up to the end of its line.
std::string_view rest_of_line(const Place& place) {
  const std::string_view rest =
      std::string_view(place.file->text).substr(place.offset + place.length);
  return trimmed(rest.substr(0, rest.find('\n')));
}

// For text that starts with SVA's `##2` or `##[1:3]`, the same operator in .ltlt; else nothing.
std::string delay_operator(std::string_view text) {
  if (!text.starts_with("##")) return "";
  text.remove_prefix(2);
  const std::string_view count = text.substr(0, text.find_first_not_of("0123456789"));
  if (!count.empty()) return fmt::format("X[{}]", count);
  const std::size_t colon = text.find(':'), end = text.find(']');
  if (!text.starts_with('[') || end == std::string_view::npos) return "";
  if (colon > end) return "F[a..b]";
  const std::string_view from = text.substr(1, colon - 1);
  const std::string_view to = text.substr(colon + 1, end - colon - 1);
  return to == "$" ? fmt::format("X[{}] F", from) : fmt::format("F[{}..{}]", from, to);
}

std::string remedy_for_system_function(std::string_view name) {
  static const std::map<std::string_view, const char*> remedies = {
      {"past", "write prev(v) for a value, and Y p or Y[n] p for a formula"},
      {"signed", "write signed(t, W), with the width"},
      {"unsigned", "write t % 2**W, or a field such as t[7:0]"},
      {"countones", "write (sum i in 0..N-1: x[i] ? 1 : 0)"},
      {"onehot", "write 'import mutex;' above, and exactly_one(x, N)"},
      {"onehot0", "write 'import mutex;' above, and at_most_one(x, N)"},
      {"initstate", "write first"},
      {"ceil", "write ceil(...), without the $"},
      {"floor", "write floor(...), without the $"},
      {"clog2", "write clog2(...), without the $"},
      {"rose", "write rose(...), without the $"},
      {"fell", "write fell(...), without the $"},
      {"stable", "write stable(...), without the $"},
      {"changed", "write changed(...), without the $"}};
  const auto found = remedies.find(name);
  return found != remedies.end() ? found->second : "no name starts with $";
}

std::string remedy_for_statement(const TokenStream& tokens) {
  if (tokens.at_any({"INFO", "GLOBAL", "MAIN"})) return "is this TLSF? Its files end in .tlsf";
  if (tokens.at_any({"property", "variables"})) return "is this Syntheos? Its files end in .yaml";
  const std::string_view second = tokens.peek(1).text;
  if (tokens.at("`") && second == "`") return "remove the Markdown fence around the text";
  if (tokens.at("include") || (tokens.at("`") && second == "include"))
    return "write 'import \"common.inc\";'";
  if (tokens.at_any({"`", "module"})) return "is this Verilog? Give the specification";
  if (tokens.at(";")) return "remove it";
  if (tokens.at_any({"-", "%"})) return "comments start with // or #";
  if (tokens.at_any({"enum", "typedef"})) return "write 'type mode = enum {OFF, ON};'";
  if (tokens.at_any({"parameter", "localparam"})) return "write 'const N = 4;'";
  if (tokens.at_any({"assign", "wire", "let", "function", "sequence"}))
    return "write 'define name = ...;', or 'output y : TYPE = ...;' for a port";
  if (tokens.at_any({"reg", "logic"}))
    return "write 'output r : TYPE = ...;', which may read prev(r)";
  if (tokens.at_any({"G", "always"})) return "write 'guarantee' or 'assume', and the formula";
  if (second == ":") return "a label follows the word, as in 'guarantee cutoff : ...'";
  std::vector<std::string> words = statement_words();
  words.insert(words.end(), {"type", "import", "rate", "prefer"});
  const std::string guess = did_you_mean(tokens.peek().text, words);
  return guess.empty() ? "one starts with a word such as input, output, assume or guarantee"
                       : guess;
}

}  // namespace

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
      {"<<<", "write <<"},
      {">>>", "write >>, which keeps the sign"},
      {"!==", "write != for 'differs from'"},
      {"+:", "write the field with constant ends, as in x[7:4], or (x >> low) % 2**W"},
      {"-:", "write the field with constant ends, as in x[7:4], or (x >> low) % 2**W"},
      {"^", "write != for exclusive or, bitxor(a, b) for bits, and 2**8 or x * x for a power"},
      {"'", "write numbers without a width, as in 0xFF, and prev(v) for the value one step ago"},
      {"inside", "write a chain, as in 0 <= y <= 3, or comparisons joined by ||"},
      {"throughout", "write G[0..n] p for a fixed time, or p U q up to an event"},
      {"intersect", "write &&"},
      {"s_until", "write U"},
      {"until_with", "write q R p for 'p until_with q'"},
      {"in", "write the range as a chain, as in 0 <= y <= 3"},
      {"iff", "write <->"},
      {"and", "write &&"},
      {"or", "write ||"},
      {"xor", "write !="},
      {"mod", "write %"},
      {"implies", "write ->"},
      {"until", "write U, or W if the end need never come"}};
  const Token &first = tokens.peek(), &second = tokens.peek(1);
  Place place = tokens.place(first);
  auto found = remedies.end();
  if (second.kind == Token::Kind::symbol && second.begin == first.end) {
    found = remedies.find(std::string(first.text) + std::string(second.text));
  }
  if (found != remedies.end()) place.length = second.end - first.begin;
  if (found == remedies.end()) found = remedies.find(first.text);
  if (found == remedies.end()) return;
  std::string remedy(found->second);
  const std::string delay = delay_operator(rest_of_line(place));
  if (!delay.empty())
    remedy += fmt::format(", and {} for the delay, as in 'a -> {} b'", delay, delay);
  throw fault(place, quoted_text(found->first) + " is not an operator", remedy);
}

void refuse_foreign_prefix(const TokenStream& tokens) {
  static const std::map<std::string_view, std::string_view> remedies = {
      {"not", "write !"},
      {"always", "write G"},
      {"globally", "write G"},
      {"never", "write G !(...)"},
      {"eventually", "write F"},
      {"s_eventually", "write F"},
      {"nexttime", "write X"},
      {"s_nexttime", "write X"},
      {"disable", "leave it out, since the port rst restores the first step; or write !off -> p"},
      {"posedge", "write rose(p); a step is one clock cycle, so the clock is never named"},
      {"negedge", "write fell(p)"},
      {"finally", "write F"},
      {"next", "write X before a formula; to relate values, prev(v) is v one step ago"},
      {"past", "write prev(v)"},
      {"pre", "write prev(v)"},
      {"property", "write the formula alone, as in 'assume G (...);'"},
      {"if", "write c -> p for a rule, or c ? a : b for a choice"}};
  const std::string_view word = tokens.peek().text;
  const auto found = remedies.find(word);
  const bool is_run = word.find_first_not_of("XFGYOH") == std::string_view::npos;
  if (found == remedies.end() && !is_run) return;
  throw fault(tokens.place(tokens.peek()), quoted_text(word) + " is not an operator",
              std::string(is_run ? "separate temporal operators with spaces, as in 'G F p'"
                                 : found->second));
}

void refuse_foreign_selection(const TokenStream& tokens) {
  const std::string_view second = tokens.peek(1).text;
  if (second != "*" && second != "->" && second != "=") return;
  throw fault(tokens.place(tokens.peek()), fmt::format("'[{}' is not an operator", second),
              second == "*" ? "write G[0..n-1] p for the next n steps, or held(p, n) for the last n"
                            : "write !p U (p && q) for 'q at the next p'");
}

void refuse_foreign_delay(const TokenStream& tokens) {
  const Place last = tokens.place_after_last();
  const std::string_view rest = rest_of_line(last);
  const std::string delay = delay_operator(rest);
  if (delay.empty() || rest.find(';') == std::string_view::npos) return;
  throw fault({last.file, static_cast<std::size_t>(rest.data() - last.file->text.data()), 2},
              "'##' starts a comment, and is not a delay",
              fmt::format("write {}, as in 'a -> {} b' or 'a && {} b'", delay, delay, delay));
}

void refuse_foreign_statement(const TokenStream& tokens) {
  static const std::map<std::string_view, const char*> unsupported = {
      {"var", "write 'output', and leave its port unconnected"},
      {"assert", "write 'guarantee' to make it hold, or 'assume' if the environment keeps to it"},
      {"cover", "write 'output hit : bool = CONDITION;', and look for it in the trace of 'sim'"},
      {"failsafe", "write 'guarantee'; it holds while the assumptions do"}};
  const auto found = unsupported.find(tokens.peek().text);
  if (found == unsupported.end())
    throw tokens.unexpected("a statement", remedy_for_statement(tokens));
  throw fault(tokens.place(tokens.peek()), quoted_text(found->first) + " is not supported",
              tokens.peek(1).text == "property" ? "write 'guarantee G (...);', with no clock"
                                                : found->second);
}

std::string remedy_for_operand(const TokenStream& tokens) {
  const std::string_view second = tokens.peek(1).text;
  if (tokens.at("~")) return "write ! for 'not', and bitxor(x, 0xFF) to invert bits";
  if (tokens.at(".")) return "write 0.5, not .5";
  if (tokens.at("+")) return "a number needs no plus sign";
  if (tokens.at("$")) return remedy_for_system_function(second);
  if (tokens.at("@")) return "leave the clock out, and write G for 'in every cycle'";
  if (tokens.at("{")) return "join fields as in (hi << 8) + lo; a table is 'const T = [1, 2];'";
  if (tokens.at_any({"&", "|"})) return "to test all bits at once, compare: x != 0, or x == 0xFF";
  if (tokens.at("[") && second == "]") return "write G for 'always'";
  if (tokens.at("<") && second == ">") return "write F for 'eventually'";
  if (tokens.peek().kind == Token::Kind::string)
    return "a label is a name without quotes, as in 'guarantee cutoff : ...'";
  return "";
}

}  // namespace stator::spec
