// The statements of .ltlt. Each is checked as soon as it is read, so the first fault is reported.
#include <fmt/core.h>

#include <list>
#include <map>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/ltlt/ltlt_grammar.h"
#include "frontend/ltlt/ltlt_habits.h"
#include "frontend/ltlt/ltlt_imports.h"
#include "frontend/ltlt/ltlt_past.h"
#include "frontend/spec/formats.h"
#include "frontend/spec/size_limits.h"

namespace stator::spec {

namespace {

bool is_plain_name(const Token& token) {
  return token.kind == Token::Kind::word && !is_reserved_word(token.text);
}

// What a file shares with those that it imports.
struct LtltContext {
  explicit LtltContext(Spec& spec) : spec(spec), checker(spec), importer(spec) {}

  Spec& spec;
  LtltChecker checker;
  Importer importer;
  std::list<LtltGrammar> grammars;  // the checker points into them
  std::vector<std::string> constants;
};

class LtltReader {
 public:
  LtltReader(LtltContext& context, const std::shared_ptr<const SourceFile>& file)
      : context_(context),
        grammar_(context.grammars.emplace_back(file)),
        is_imported_(file != context.spec.source) {
    grammar_.is_function = [&context](std::string_view name) {
      return context.checker.is_function(name);
    };
  }

  void read() {
    if (tokens_.at_end() && !is_imported_) {
      throw fault({spec_.source, 0, 0}, "the specification is empty",
                  "it needs inputs, outputs and guarantees");
    }
    try {
      while (!tokens_.at_end()) {
        statement();
        tokens_.expect(";", "to end the statement");
      }
    } catch (const Error&) {
      refuse_foreign_delay(tokens_);
      throw;
    }
  }

 private:
  void statement() {
    if (tokens_.take("const")) return constant();
    if (tokens_.take("define")) return definition();
    if (tokens_.take("type")) return type_name();
    if (tokens_.take("import")) return import_file();
    if (is_imported_) {
      throw tokens_.unexpected("'const', 'type', 'define' or 'import'",
                               "an imported file holds no other statements");
    }
    if (tokens_.take("input")) return variables(Role::input);
    if (tokens_.take("output")) return variables(Role::output);
    if (tokens_.take("hint")) return variables(Role::hint);
    if (tokens_.take("assume")) return requirement(spec_.assumptions, "an assumption");
    if (tokens_.take("guarantee")) return requirement(spec_.guarantees, "a guarantee");
    if (tokens_.take("constrain")) return constraint();
    if (tokens_.at_any({"minimize", "maximize", "prefer"})) return objective();
    if (tokens_.at("controller")) return controller();
    if (tokens_.at("semantics")) return semantics();
    if (tokens_.at("rate")) return rate();
    refuse_foreign_statement(tokens_);
  }

  void import_file() {
    if (tokens_.peek().kind != Token::Kind::string &&
        (tokens_.peek().kind != Token::Kind::word || tokens_.peek(1).text == ".")) {
      throw tokens_.unexpected("a path in quotes, or the name of a library",
                               "as in 'import \"common.inc\";' or 'import timing;'");
    }
    const Token& name = tokens_.next();
    const Importer::File file = context_.importer.enter(name, tokens_.place(name));
    if (!file) return;
    LtltReader(context_, file).read();
    context_.importer.leave();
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
    if (const Token& kind = tokens_.peek(1); kind.text == "strict" || kind.text == "moore") {
      throw fault(
          tokens_.place(kind), fmt::format("'semantics {}' is not supported", kind.text),
          kind.text == "moore"
              ? "compute the outputs from prev(...) of the inputs, or use 'synth --pipeline 1'"
              : "remove it; 'explain' warns of a controller that can break an assumption");
    }
    take_once(semantics_place_);
    if (!tokens_.at_any({"finite", "infinite"})) throw tokens_.unexpected("'finite' or 'infinite'");
    spec_.finite = tokens_.next().text == "finite";
  }

  void rate() {
    take_once(rate_place_);
    const Syntax& syntax = *grammar_.term();
    const Rational count = checker_.constant_number(syntax, "a rate");
    if (count <= 0) throw fault(syntax.place, "a rate must be positive");
    const std::optional<Rational> unit = hertz_in(tokens_.peek().text);
    if (!unit) throw tokens_.unexpected("a unit", "write Hz, kHz, MHz or GHz");
    tokens_.next();
    checker_.set_rate(count * *unit);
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
    if (!tokens_.at("=")) return;
    if (role != Role::output || names.size() > 1 || names[0].second) {
      throw fault(tokens_.place(tokens_.peek()), "only a single output can be given a value",
                  role == Role::output ? "write 'guarantee G (y == ...);' for each"
                                       : "the environment chooses it; use 'assume' or 'const'");
    }
    output_value(*names[0].first);
  }

  void output_value(const Syntax& name) {
    tokens_.next();
    claim_label(name);
    const Syntax& syntax = *grammar_.formula();
    const Checked output = checker_.check(name), value = checker_.check(syntax);
    checker_.unify(output, value, syntax.place);
    refuse_in_requirement(value, "the value of an output");
    Place place = name.place;
    place.length = tokens_.place_after_last().offset - place.offset;
    const Checked always =
        checker_.combine(Op::always, {checker_.compared(Op::equal, output, value, place)}, place);
    spec_.guarantees.push_back({std::string(name.word), true, always.expr, place});
  }

  // One value, or the entries of a table.
  std::vector<Checked> constant_values(const Syntax& syntax) {
    if (syntax.form == Syntax::Form::table) return checker_.table(syntax);
    return {checker_.constant(syntax, "the value of a 'const'")};
  }

  void constant() {
    const Syntax& name = *grammar_.new_name("a constant");
    tokens_.expect("=", "and the constant's value");
    const Syntax& written = *grammar_.constant();
    const bool is_table = written.form == Syntax::Form::table;
    std::vector<Checked> values = constant_values(written);
    const std::string& key = context_.constants.emplace_back(name.word);
    if (const auto given = spec_.overrides.find(key); given != spec_.overrides.end()) {
      LtltGrammar grammar(override_source(given->first, given->second));
      const Syntax& syntax = is_table ? *grammar.constant() : *grammar.formula();
      if (!grammar.tokens.at_end()) throw grammar.tokens.unexpected("the end of the value");
      if (is_table && syntax.form != Syntax::Form::table)
        throw fault(syntax.place, "expected a table", "write it as in [1, 2, 3]");
      const std::vector<Checked> replacement = constant_values(syntax);
      checker_.unify(values[0], replacement[0], syntax.place);
      values = replacement;
    }
    if (is_table) return checker_.define_table(name, values);
    checker_.define(name, values[0]);
  }

  void type_name() {
    const Syntax& name = *grammar_.new_name("a type");
    tokens_.expect("=", "and the type");
    checker_.define_type(name, checker_.type(*grammar_.type()));
  }

  void definition() {
    const Syntax& name = *grammar_.new_name("a definition");
    std::vector<const Syntax*> parameters;
    if (const Token& opening = tokens_.peek(); tokens_.take("(")) {
      do {
        parameters.push_back(grammar_.new_name("a parameter"));
      } while (tokens_.take(","));
      tokens_.expect_closing(")", opening);
    }
    tokens_.expect("=", "and what the name stands for");
    const Syntax& body = *grammar_.formula();
    if (parameters.empty()) return checker_.define(name, checker_.check(body));
    checker_.define_function(name, parameters, body);
  }

  void claim_label(const Syntax& label) {
    if (const auto [earlier, is_new] = labels_.emplace(label.word, label.place); !is_new) {
      throw fault(label.place, "the label " + quoted_text(label.word) + " is already in use",
                  fmt::format("see line {}; rename one of them", earlier->second.line()));
    }
  }

  Checked labelled_formula(std::vector<Requirement>& requirements) {
    Requirement requirement;
    if (tokens_.peek(1).text == ":" && tokens_.peek().kind != Token::Kind::string) {
      const Syntax& label = *grammar_.new_name("a requirement");
      tokens_.next();
      claim_label(label);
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
    refuse_in_requirement(labelled_formula(requirements), what);
  }

  static void refuse_in_requirement(const Checked& formula, const std::string& what) {
    if (formula.reads_hint != nullptr) {
      throw fault(formula.reads_hint->place, what + " cannot read a hint",
                  "only objectives and constraints can; declare it with 'input' instead");
    }
    refuse_quantifier(formula);
  }

  void constraint() {
    const Checked condition = labelled_formula(spec_.constraints);
    Requirement& constraint = spec_.constraints.back();
    if (condition.expr->is_temporal && condition.remembers_quantifier != nullptr) {
      throw fault(condition.remembers_quantifier->place,
                  "a past operator cannot hold a variable that is quantified over a type");
    }
    constraint.formula = LtltChecker::within_step(condition, constraint.place, "a constraint").expr;
  }

  // 1 where the condition holds, and 0 elsewhere.
  Checked preference(const Syntax& syntax) {
    const Place& place = syntax.place;
    const Checked condition = LtltChecker::within_step(checker_.formula(syntax), place, "'prefer'");
    return checker_.combine(
        Op::conditional, {condition, {{make_number(1, place)}}, {{make_number(0, place)}}}, place);
  }

  void objective() {
    const std::string_view word = tokens_.next().text;
    Objective objective{.maximize = word != "minimize"};
    const Token& first = tokens_.peek();
    const Syntax& goal = *grammar_.formula();
    const Checked term = word == "prefer" ? preference(goal) : checker_.number(goal);
    refuse_quantifier(term);
    objective.term = term.expr;
    if (tokens_.take("when")) objective.when = objective_condition();
    if (word != "prefer" && tokens_.take("within")) {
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
    const Checked condition =
        LtltChecker::within_step(checker_.formula(syntax), syntax.place, "'when'");
    refuse_quantifier(condition);
    if (condition.reads_output != nullptr) {
      throw fault(condition.reads_output->place, "'when' cannot read an output of this step",
                  "it can read inputs, hints and prev(...) of anything");
    }
    return condition.expr;
  }

  static void refuse_quantifier(const Checked& value) {
    if (value.quantifies == nullptr) return;
    throw fault(value.quantifies->place, "only a constraint can quantify over a type",
                "elsewhere the range is constant, as in 0..N-1");
  }

  LtltContext& context_;
  LtltGrammar& grammar_;
  bool is_imported_;
  Spec& spec_ = context_.spec;
  LtltChecker& checker_ = context_.checker;
  TokenStream& tokens_ = grammar_.tokens;
  std::map<std::string_view, Place> labels_;
  std::optional<Place> controller_place_, semantics_place_, rate_place_;
};

}  // namespace

void read_ltlt(Spec& spec) {
  LtltContext context(spec);
  LtltReader(context, spec.source).read();
  check_overrides(spec, context.constants, "constant");
  // This waits for the end of the file, where `semantics finite` may stand.
  for (auto* requirements : {&spec.assumptions, &spec.guarantees}) {
    for (Requirement& each : *requirements)
      each.formula = without_bounded_past(each.formula, spec.finite);
  }
}

}  // namespace stator::spec
