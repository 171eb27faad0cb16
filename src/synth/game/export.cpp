// TLSF (Jacobs, Klein and Schirmer, 2016), with the finite traces of its version 1.2.
#include "synth/game/export.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "synth/game/past.h"
#include "synth/game/reduce.h"

namespace stator::game {
namespace {

std::string repeated(const std::string& text, std::int64_t count) {
  std::string result;
  for (; count > 0; --count) result += text;
  return result;
}

std::string bounded_text(Ltl formula, const std::string& arg, Dialect dialect) {
  const bool is_deadline = formula.op() == LtlOp::eventually_within;
  const std::int64_t length = formula.to() - formula.from();
  if (dialect == Dialect::unrolled) {
    return repeated("X ", formula.from()) +
           repeated("(" + arg + (is_deadline ? " || X " : " && X "), length) + arg +
           repeated(")", length);
  }
  const std::string range = fmt::format("[{}:{}] ", formula.from(), formula.to());
  if (!is_deadline) return "G" + range + arg;
  // TLSF's bounded operators are weak at the end of a finite trace.
  return dialect == Dialect::finite ? "!G" + range + "!" + arg : "F" + range + arg;
}

std::string operator_text(Ltl formula, const std::map<Ltl, std::string>& names, Dialect dialect) {
  static const std::map<LtlOp, std::string> symbols{
      {LtlOp::true_, "true"}, {LtlOp::false_, "false"}, {LtlOp::not_, "!"},
      {LtlOp::and_, " && "},  {LtlOp::or_, " || "},     {LtlOp::iff, " <-> "},
      {LtlOp::next, "X "},    {LtlOp::weak_next, "X "}, {LtlOp::eventually, "F "},
      {LtlOp::always, "G "},  {LtlOp::until, " U "},    {LtlOp::weak_until, " W "},
      {LtlOp::release, " R "}};
  std::vector<std::string> args;
  for (const Ltl arg : formula.args()) {
    const std::string text = exported_text(arg, names, dialect);
    const bool is_plain = names.contains(arg) || arg.args().empty() || arg.op() == LtlOp::not_;
    args.push_back(is_plain ? text : "(" + text + ")");
  }
  if (!symbols.contains(formula.op())) return bounded_text(formula, args[0], dialect);
  if (formula.op() == LtlOp::next && dialect == Dialect::finite) return "X[!] " + args[0];
  const std::string& symbol = symbols.at(formula.op());
  std::string text = args.size() < 2 ? symbol : "";
  for (std::size_t i = 0; i < args.size(); ++i) text += (i > 0 ? symbol : "") + args[i];
  return text;
}

class Identifiers {
 public:
  std::string claim(std::string name) {
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return std::isalnum(c) == 0; }, '_');
    while (name.size() > 1 && name.back() == '_') name.pop_back();
    if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0) name = "s" + name;
    std::string unique = name;
    for (int i = 1; !taken_.insert(unique).second; ++i) unique = fmt::format("{}_{}", name, i);
    return unique;
  }

 private:
  std::set<std::string> taken_{
      "X",          "F",           "G",          "U",           "W",          "R",
      "Y",          "O",           "H",          "S",           "T",          "AND",
      "OR",         "NOT",         "IMPLIES",    "EQUIV",       "EQ",         "NEQ",
      "LE",         "LEQ",         "GE",         "GEQ",         "IN",         "ELEM",
      "PLUS",       "MINUS",       "MUL",        "DIV",         "MOD",        "SUM",
      "PROD",       "SIZE",        "SIZEOF",     "MIN",         "MAX",        "CAP",
      "CUP",        "SETMINUS",    "FORALL",     "EXISTS",      "true",       "false",
      "otherwise",  "enum",        "INFO",       "GLOBAL",      "MAIN",       "INPUTS",
      "OUTPUTS",    "INITIALLY",   "PRESET",     "REQUIRE",     "ASSERT",     "ASSUME",
      "TITLE",      "TAGS",        "TARGET",     "SEMANTICS",   "GUARANTEE",  "GUARANTEES",
      "INVARIANTS", "ASSUMPTIONS", "PARAMETERS", "DEFINITIONS", "DESCRIPTION"};
};

std::string tlsf_string(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '"' || c == '\\' || c == '\n'; }, ' ');
  return '"' + text + '"';
}

// Large subformulas with several uses, which would otherwise multiply the text.
std::vector<Ltl> worth_defining(const std::vector<Ltl>& formulas) {
  constexpr std::size_t large = 40;
  const std::vector<Ltl> parts = subformulas(formulas);
  std::map<Ltl, int> uses;
  for (const Ltl part : parts) {
    for (const Ltl arg : part.args()) ++uses[arg];
  }
  std::vector<Ltl> defined;
  std::map<Ltl, std::size_t> size;
  for (const Ltl part : parts) {
    std::size_t& own = size[part] = 1;
    for (const Ltl arg : part.args()) own += size.at(arg);
    if (own < large || uses[part] < 2) continue;
    defined.push_back(part);
    own = 1;
  }
  return defined;
}

}  // namespace

Game plain_game(const Game& game) {
  Game plain = game;
  std::vector<Ltl> formulas = game.assumptions;
  formulas.insert(formulas.end(), game.guarantees.begin(), game.guarantees.end());
  const PastFree source = remove_past(formulas, static_cast<int>(game.signals.size()));
  const auto first_guarantee = source.formulas.begin() + game.assumptions.size();
  plain.assumptions.assign(source.formulas.begin(), first_guarantee);
  plain.guarantees.assign(first_guarantee, source.formulas.end());

  std::vector<Ltl> binding;  // whatever the assumptions do
  if (game.legal_moves != Ltl()) binding.push_back(make_ltl(LtlOp::always, {game.legal_moves}));
  for (const Ltl next : source.registers) {
    const Ltl name = ltl_signal(static_cast<int>(plain.signals.size()));
    plain.signals.push_back(
        {fmt::format("past_{}", plain.signals.size() - game.signals.size()), true});
    const Ltl rises = (!next) | make_ltl(LtlOp::weak_next, {name});
    const Ltl falls = next | make_ltl(LtlOp::weak_next, {!name});
    const Ltl follows = make_ltl(LtlOp::always, {rises & falls});
    binding.push_back((!name) & follows);
  }
  if (!binding.empty() && !plain.assumptions.empty()) {
    plain.guarantees = {formula_of(plain)};
    plain.assumptions.clear();
  }
  plain.guarantees.insert(plain.guarantees.end(), binding.begin(), binding.end());
  if (game.legal_inputs != Ltl()) {
    plain.assumptions.push_back(make_ltl(LtlOp::always, {game.legal_inputs}));
  }
  plain.legal_inputs = plain.legal_moves = Ltl();
  return plain;
}

std::string exported_text(Ltl formula, const std::map<Ltl, std::string>& names, Dialect dialect) {
  return names.contains(formula) ? names.at(formula) : operator_text(formula, names, dialect);
}

std::string to_tlsf(const Game& game, const std::string& title, const std::string& description) {
  const Game plain = plain_game(game);
  const Dialect dialect = game.finite ? Dialect::finite : Dialect::infinite;
  const char* const machine = game.moore ? "Moore" : "Mealy";
  std::string text = fmt::format(
      "INFO {{\n  TITLE:       {}\n  DESCRIPTION: {}\n  SEMANTICS:   {}{}\n  TARGET:      "
      "{}\n}}\n\n",
      tlsf_string(title), tlsf_string(description), machine, game.finite ? ",Finite" : "", machine);

  Identifiers identifiers;
  std::map<Ltl, std::string> names;
  std::string inputs;
  std::string outputs;
  for (std::size_t i = 0; i < plain.signals.size(); ++i) {
    const std::string name = identifiers.claim(plain.signals[i].name);
    names[ltl_signal(static_cast<int>(i))] = name;
    (plain.signals[i].is_output ? outputs : inputs) += "    " + name + ";\n";
  }
  std::string definitions;
  for (const Ltl shared : worth_defining({formula_of(plain)})) {
    const std::string body = exported_text(shared, names, dialect);
    definitions += fmt::format("    {} = {};\n", names[shared] = identifiers.claim("shared"), body);
  }
  if (!definitions.empty()) text += "GLOBAL {\n  DEFINITIONS {\n" + definitions + "  }\n}\n\n";

  text += "MAIN {\n  INPUTS {\n" + inputs + "  }\n  OUTPUTS {\n" + outputs + "  }\n";
  const auto add_section = [&](const char* heading, const std::vector<Ltl>& formulas) {
    if (formulas.empty()) return;
    text += fmt::format("  {} {{\n", heading);
    for (const Ltl formula : formulas)
      text += "    " + exported_text(formula, names, dialect) + ";\n";
    text += "  }\n";
  };
  add_section("ASSUMPTIONS", plain.assumptions);
  add_section("GUARANTEES", plain.guarantees);
  return text + "}\n";
}

}  // namespace stator::game
