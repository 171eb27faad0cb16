// The statements of .ltlt. Each is checked as soon as it is read, so the first fault is reported.
#include <fmt/core.h>

#include <map>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/ltlt/ltlt_grammar.h"
#include "frontend/ltlt/ltlt_habits.h"
#include "frontend/spec/formats.h"
#include "frontend/spec/size_limits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

bool is_plain_name(const Token& token) {
  return token.kind == Token::Kind::word && !is_reserved_word(token.text);
}

class LtltReader {
 public:
  explicit LtltReader(Spec& spec) : spec_(spec), grammar_(spec.source), checker_(spec) {}

  void read() {
    if (tokens_.at_end()) {
      throw fault({spec_.source, 0, 0}, "the specification is empty",
                  "it needs inputs, outputs and guarantees");
    }
    while (!tokens_.at_end()) {
      statement();
      tokens_.expect(";", "to end the statement");
    }
    check_overrides(spec_, constants_, "constant");
  }

 private:
  void statement() {
    if (tokens_.take("input")) return variables(Role::input);
    if (tokens_.take("output")) return variables(Role::output);
    if (tokens_.take("hint")) return variables(Role::hint);
    if (tokens_.take("const")) return constant();
    if (tokens_.take("define")) return definition();
    if (tokens_.take("assume")) return requirement(spec_.assumptions, "an assumption");
    if (tokens_.take("guarantee")) return requirement(spec_.guarantees, "a guarantee");
    if (tokens_.take("constrain")) return constraint();
    if (tokens_.at_any({"minimize", "maximize"})) return objective();
    if (tokens_.at("controller")) return controller();
    if (tokens_.at("semantics")) return semantics();
    throw tokens_.unexpected("a statement", remedy_for_statement());
  }

  std::string remedy_for_statement() const {
    if (tokens_.at_any({"INFO", "GLOBAL", "MAIN"})) return "is this TLSF? Its files end in .tlsf";
    if (tokens_.at_any({"property", "variables"}))
      return "is this Syntheos? Its files end in .yaml";
    if (tokens_.at("`") && tokens_.peek(1).text == "`")
      return "remove the Markdown fence around the text";
    if (tokens_.at_any({"`", "module"})) return "is this Verilog? Give the specification";
    if (tokens_.at(";")) return "remove it";
    if (tokens_.at_any({"-", "%"})) return "comments start with // or #";
    if (tokens_.at_any({"enum", "type", "typedef"})) {
      return "a type is written with its variable, as in 'input mode : enum {OFF, ON};'";
    }
    if (tokens_.at_any({"assert", "G"})) return "write 'guarantee' or 'assume', and the formula";
    const std::string guess = did_you_mean(tokens_.peek().text, statement_words());
    return guess.empty() ? "one starts with a word such as input, output, assume or guarantee"
                         : guess;
  }

  // Takes the word of a statement that may stand only once.
  void take_once(std::optional<Place>& earlier) {
    const Token& word = tokens_.next();
    if (earlier) {
      throw fault(tokens_.place(word), fmt::format("there is a second '{}' statement", word.text),
                  fmt::format("the first is on line {}", earlier->line()));
    }
    earlier = tokens_.place(word);
  }

  void controller() {
    take_once(controller_place_);
    spec_.name = tokens_.expect_word("the name of the controller").text;
  }

  void semantics() {
    take_once(semantics_place_);
    if (!tokens_.at_any({"finite", "infinite"})) throw tokens_.unexpected("'finite' or 'infinite'");
    spec_.finite = tokens_.next().text == "finite";
  }

  // As in C or Verilog: `bool x`, `uint<8> x`, `[7:0] x` or `wire x`.
  bool starts_with_type() const {
    const Token& second = tokens_.peek(1);
    if (tokens_.at("[") || second.text == "<") return true;
    return second.kind == Token::Kind::word &&
           tokens_.at_any({"bool", "int", "nat", "real", "wire", "reg", "logic", "signed"});
  }

  void variables(Role role) {
    std::vector<std::pair<const Syntax*, std::optional<int>>> names;
    if (starts_with_type()) {
      throw tokens_.unexpected("the name of a variable",
                               "the type comes last, as in 'input x : uint<8>;'");
    }
    do {
      names.emplace_back(grammar_.new_name("a variable"), std::nullopt);
      const Token& bracket = tokens_.peek();
      if (!tokens_.take("[")) continue;
      names.back().second =
          checker_.whole_number(*grammar_.term(), "the size of an array", 1, size_limit::array);
      tokens_.expect_closing("]", bracket);
    } while (tokens_.take(","));
    tokens_.expect(":", "and a type");
    const Type type = checker_.type(*grammar_.type());
    for (const auto& [name, size] : names) checker_.declare(*name, size, role, type);
  }

  void constant() {
    const Syntax& name = *grammar_.new_name("a constant");
    tokens_.expect("=", "and the constant's value");
    Checked value = checker_.constant(*grammar_.formula(), "the value of a 'const'");
    constants_.emplace_back(name.word);
    if (const auto given = spec_.overrides.find(constants_.back());
        given != spec_.overrides.end()) {
      LtltGrammar grammar(override_source(given->first, given->second));
      const Syntax& syntax = *grammar.formula();
      if (!grammar.tokens.at_end()) throw grammar.tokens.unexpected("the end of the value");
      const Checked replacement = checker_.constant(syntax, "the value of a 'const'");
      checker_.unify(value, replacement, syntax);
      value = replacement;
    }
    checker_.define(name, value);
  }

  void definition() {
    const Syntax& name = *grammar_.new_name("a definition");
    tokens_.expect("=", "and what the name stands for");
    checker_.define(name, checker_.check(*grammar_.formula()));
  }

  Checked labelled_formula(std::vector<Requirement>& requirements) {
    Requirement requirement;
    if (tokens_.peek(1).text == ":") {
      const Syntax& label = *grammar_.new_name("a requirement");
      tokens_.next();
      if (const auto [earlier, is_new] = labels_.emplace(label.word, label.place); !is_new) {
        throw fault(label.place, "the label " + quoted_text(label.word) + " is already in use",
                    fmt::format("see line {}; rename one of them", earlier->second.line()));
      }
      requirement = {std::string(label.word), true};
    } else if (tokens_.peek(1).text == "G" && is_plain_name(tokens_.peek())) {
      refuse_foreign_prefix(tokens_);
      throw fault(tokens_.place(tokens_.peek(1)), "expected ':' after the label",
                  "as in 'guarantee cutoff : G ...'");
    } else if (tokens_.peek(1).text == "-" && tokens_.peek(3).text == ":") {
      throw fault(tokens_.place(tokens_.peek(1)), "a label cannot hold '-'", "write _ instead");
    }
    const Token& first = tokens_.peek();
    const Syntax& syntax = *grammar_.formula();
    requirement.place = tokens_.place_from(first);
    Checked formula = checker_.formula(syntax);
    requirement.formula = formula.expr;
    requirements.push_back(requirement);
    return formula;
  }

  void requirement(std::vector<Requirement>& requirements, const std::string& what) {
    const Checked formula = labelled_formula(requirements);
    if (formula.reads_hint != nullptr) {
      throw fault(formula.reads_hint->place, what + " cannot read a hint",
                  "only objectives and constraints can; declare it with 'input' instead");
    }
    refuse_quantifier(formula);
  }

  void constraint() {
    const Checked condition = labelled_formula(spec_.constraints);
    refuse_temporal(condition.expr, spec_.constraints.back().place, "a constraint");
  }

  void objective() {
    Objective objective{.maximize = tokens_.next().text == "maximize"};
    const Token& first = tokens_.peek();
    const Checked term = checker_.number(*grammar_.formula());
    refuse_quantifier(term);
    objective.term = term.expr;
    if (tokens_.take("when")) objective.when = objective_condition();
    if (tokens_.take("within")) {
      const Syntax& syntax = *grammar_.formula();
      objective.within = checker_.constant_number(syntax, "the distance after 'within'");
      if (*objective.within < 0) throw fault(syntax.place, "a distance cannot be negative");
    }
    if (tokens_.at("when"))
      throw tokens_.unexpected("';'", "one 'when' comes first, then 'within'");
    objective.place = tokens_.place_from(first);
    spec_.objectives.push_back(objective);
  }

  ExprPtr objective_condition() {
    const Syntax& syntax = *grammar_.formula();
    const Checked condition = checker_.formula(syntax);
    refuse_temporal(condition.expr, syntax.place, "'when'");
    refuse_quantifier(condition);
    if (condition.reads_output != nullptr) {
      throw fault(condition.reads_output->place, "'when' cannot read an output of this step",
                  "it can read inputs, hints and prev(...) of anything");
    }
    return condition.expr;
  }

  static void refuse_temporal(const ExprPtr& expr, const Place& place, const std::string& what) {
    if (!expr->is_temporal) return;
    throw fault(place, what + " cannot hold a temporal operator",
                "it applies in every step already, and prev(...) looks one step back");
  }

  static void refuse_quantifier(const Checked& value) {
    if (value.quantifies == nullptr) return;
    throw fault(value.quantifies->place, "only a constraint can quantify over a type",
                "elsewhere the range is constant, as in 0..N-1");
  }

  Spec& spec_;
  LtltGrammar grammar_;
  TokenStream& tokens_ = grammar_.tokens;
  LtltChecker checker_;
  std::vector<std::string> constants_;
  std::map<std::string_view, Place> labels_;
  std::optional<Place> controller_place_, semantics_place_;
};

}  // namespace

void read_ltlt(Spec& spec) { LtltReader(spec).read(); }

}  // namespace stator::spec
