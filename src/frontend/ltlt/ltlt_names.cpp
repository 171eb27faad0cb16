// The names of .ltlt: declaring them, looking them up, and binding them in quantifiers and in
// definitions with parameters.
#include <fmt/core.h>

#include <set>
#include <utility>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/spec/operators.h"
#include "support/text.h"

namespace stator::spec {

void LtltChecker::add_symbol(const Syntax& name, Symbol symbol) {
  symbol.order = symbols_.size();
  const auto [earlier, is_new] = symbols_.emplace(name.word, std::move(symbol));
  if (!is_new) throw declared_twice(name.word, name.place, earlier->second.place);
}

void LtltChecker::define(const Syntax& name, const Checked& value) {
  Symbol symbol{name.place, value};
  if (!is_constant(value.expr)) {
    Expr named = *value.expr;
    named.name = name.word;
    symbol.value.expr = std::make_shared<Expr>(std::move(named));
  }
  add_symbol(name, symbol);
}

void LtltChecker::define_table(const Syntax& name, const std::vector<Checked>& entries) {
  add_symbol(name, {.place = name.place,
                    .size = static_cast<int>(entries.size()),
                    .table = std::make_shared<std::vector<Checked>>(entries)});
}

void LtltChecker::define_type(const Syntax& name, const Type& type) {
  add_symbol(name, {.place = name.place, .type = std::make_shared<Type>(type)});
}

void LtltChecker::define_function(const Syntax& name, const std::vector<const Syntax*>& parameters,
                                  const Syntax& body) {
  std::set<std::string_view> taken;
  for (const Syntax* parameter : parameters) {
    if (!taken.insert(parameter->word).second)
      throw declared_twice(parameter->word, parameter->place, name.place);
  }
  add_symbol(name, {.place = name.place, .body = &body, .parameters = parameters});
}

void LtltChecker::declare(const Syntax& name, std::optional<int> size, Role role,
                          const Type& type) {
  add_symbol(name, {name.place, {}, static_cast<int>(spec_.variables.size()), size});
  builder_.spend(name.place, size.value_or(1) * static_cast<std::int64_t>(type.members.size()));
  for (int i = 0; i < size.value_or(1); ++i) {
    const std::string text = size ? fmt::format("{}[{}]", name.word, i) : std::string(name.word);
    Builder::declare(spec_, {text, role, type, name.place});
  }
}

const LtltChecker::Symbol* LtltChecker::find_symbol(std::string_view name) const {
  for (auto local = scope_.locals.rbegin(); local != scope_.locals.rend(); ++local) {
    if (local->first == name) return &local->second;
  }
  const auto found = symbols_.find(name);
  return found != symbols_.end() && found->second.order < scope_.visible ? &found->second : nullptr;
}

bool LtltChecker::is_function(std::string_view name) const {
  const Symbol* symbol = find_symbol(name);
  return symbol != nullptr && symbol->body != nullptr;
}

const LtltChecker::Symbol* LtltChecker::array_named(const Syntax& syntax) const {
  const Symbol* symbol = syntax.form == Syntax::Form::name ? find_symbol(syntax.word) : nullptr;
  return symbol != nullptr && symbol->size ? symbol : nullptr;
}

const LtltChecker::Symbol& LtltChecker::symbol_of(const Syntax& name) const {
  if (const Symbol* symbol = find_symbol(name.word)) return *symbol;
  std::vector<std::string> known = {"true", "false", "first"};
  for (const auto& [word, symbol] : symbols_) {
    if (symbol.order < scope_.visible) known.push_back(word);
  }
  for (const auto& local : scope_.locals) known.emplace_back(local.first);
  std::string guess = did_you_mean(name.word, known);
  const std::size_t stem = name.word.find_first_not_of("XFGYOH");
  if (guess.empty() && stem != std::string_view::npos &&
      find_symbol(name.word.substr(stem)) != nullptr) {
    guess = "separate temporal operators with spaces, as in 'G F p'";
  }
  throw fault(name.place, "unknown name " + quoted_text(name.word),
              guess.empty() ? "declare it above its first use" : guess);
}

Checked LtltChecker::name(const Syntax& syntax) {
  if (syntax.word == "true" || syntax.word == "false") {
    return {{make_truth(syntax.word == "true", syntax.place)}};
  }
  if (syntax.word == "first" && find_symbol(syntax.word) == nullptr) {
    return negation(after_first(syntax), syntax.place);
  }
  const Symbol& symbol = symbol_of(syntax);
  if (symbol.type) throw fault(syntax.place, quoted_text(syntax.word) + " is a type, not a value");
  if (symbol.body != nullptr) {
    throw fault(syntax.place, quoted_text(syntax.word) + " has parameters",
                fmt::format("give their values, as in {}(...)", syntax.word));
  }
  if (symbol.size) {
    throw fault(syntax.place,
                quoted_text(syntax.word) + (symbol.table ? " is a table" : " is an array"),
                fmt::format("name one element, as in {}[0], or use 'forall'", syntax.word));
  }
  if (!symbol.value.expr) return variable(symbol.variable, syntax);
  Checked value = symbol.value;
  if (is_constant(value.expr)) {
    Expr here = *value.expr;
    here.place = syntax.place;
    value.expr = std::make_shared<Expr>(std::move(here));
  }
  if (open_calls_ > 0) return value;  // an argument's faults are reported where it is written
  for (const auto fact : checked_facts) {
    if (value.*fact != nullptr) value.*fact = &syntax;
  }
  return value;
}

Checked LtltChecker::element(const Syntax& syntax) {
  const Syntax &array = *syntax.parts[0], &position = *syntax.parts[1];
  const Symbol* symbol = array_named(array);
  if (symbol == nullptr) return bit_select(syntax);
  if (syntax.parts.size() == 3) {
    throw fault(syntax.place, "an array has no slices",
                fmt::format("name one element, as in {}[0], or use 'forall'", array.word));
  }
  const Checked index = integer(position, "an index");
  const int last = *symbol->size - 1;
  if (const Rational& value = index.expr->value;
      is_constant(index.expr) && (value < 0 || value > last)) {
    throw fault(position.place,
                fmt::format("the index {} is out of range for '{}'", to_text(value), array.word),
                fmt::format("it runs from 0 to {}", last));
  }
  const auto entry = [&](std::int64_t i) {
    if (!symbol->table) return variable(symbol->variable + static_cast<int>(i), syntax);
    Checked value = (*symbol->table)[i];
    Expr here = *value.expr;
    here.place = syntax.place;
    value.expr = std::make_shared<Expr>(std::move(here));
    return value;
  };
  const std::string what = "an index of " + quoted_text(array.word);
  return select(index, positions(index, last, position, what), entry, syntax.place);
}

Checked LtltChecker::variable(int index, const Syntax& syntax) const {
  const Variable& declared = spec_.variables[index];
  return {{make_variable(spec_, index, syntax.place)},
          enums_of(declared.type),
          declared.role == Role::hint ? &syntax : nullptr,
          declared.role == Role::output ? &syntax : nullptr};
}

Checked LtltChecker::instantiate(const Symbol& function, const Syntax& syntax) {
  const std::size_t count = function.parameters.size();
  if (syntax.parts.size() != count) {
    throw fault(syntax.place,
                fmt::format("{} takes {} argument{}", syntax.word, count, count == 1 ? "" : "s"),
                "see " + line_seen_from(function.place, syntax.place));
  }
  Scope inner{.visible = function.order};
  for (std::size_t i = 0; i < count; ++i) {
    const Syntax &parameter = *function.parameters[i], &argument = *syntax.parts[i];
    const Symbol* array = array_named(argument);
    inner.locals.emplace_back(parameter.word,
                              array != nullptr ? *array : Symbol{parameter.place, check(argument)});
  }
  std::swap(scope_, inner);
  const bool is_outermost = open_calls_++ == 0;
  try {
    Checked result = check(*function.body);
    --open_calls_;
    std::swap(scope_, inner);
    return result;
  } catch (const Error& error) {
    if (!is_outermost) throw;
    throw Error(error.status(),
                fmt::format("{}, where '{}' is used on {}", error.message(), syntax.word,
                            line_seen_from(syntax.place, error.place())),
                error.place(), error.remedy());
  }
}

Checked LtltChecker::expansion(const Syntax& syntax) {
  const Syntax &body = *syntax.parts[0], &domain = *syntax.parts[2];
  if (domain.form != Syntax::Form::range) return quantifier(syntax);
  const Op op = syntax.word == "sum" ? Op::add : syntax.word == "forall" ? Op::and_ : Op::or_;
  const Integer lo = constant_integer(*domain.parts[0], "the start of a range");
  const Integer hi = constant_integer(*domain.parts[1], "the end of a range");
  builder_.expect_to_spend(domain.place, hi - lo + 1);
  const Syntax& index = *syntax.parts[1];
  scope_.locals.emplace_back(index.word, Symbol{index.place});
  std::vector<Checked> parts;
  ++open_ranges_;
  for (Integer i = lo; i <= hi; ++i) {
    scope_.locals.back().second.value = {{make_number(i)}};
    Checked part = op == Op::add ? check(body) : formula(body);
    if (op == Op::add && (part.expr->is_boolean || !part.enums.empty())) {
      throw fault(body.place, "'sum' adds numbers, but this is " + describe(part),
                  body.form == Syntax::Form::chain
                      ? "a sum extends as far right as it can: put it in parentheses"
                      : "to count it, write (... ? 1 : 0)");
    }
    const bool is_neutral = is_constant(part.expr) && part.expr->value == (op == Op::and_ ? 1 : 0);
    if (!is_neutral) parts.push_back(std::move(part));
  }
  --open_ranges_;
  scope_.locals.pop_back();
  return combine(op, parts, syntax.place);
}

Checked LtltChecker::quantifier(const Syntax& syntax) {
  const Syntax &name = *syntax.parts[1], &domain = *syntax.parts[2];
  if (syntax.word == "sum") {
    throw fault(domain.place, "'sum' needs a range of constants", "write one like 0..N-1");
  }
  const Type bound_type = type(domain);
  const int number = static_cast<int>(spec_.bound_variables.size());
  spec_.bound_variables.push_back({std::string(name.word), Role::input, bound_type, name.place});
  const Expr bound{.op = Op::bound,
                   .is_boolean = bound_type.kind == Kind::boolean,
                   .index = number,
                   .place = name.place};
  const Checked value{
      {std::make_shared<Expr>(bound)}, enums_of(bound_type), nullptr, nullptr, &name};
  scope_.locals.emplace_back(name.word, Symbol{name.place, value});
  Checked result =
      combine(Expr{.op = prefix_operator(syntax.word), .index = number, .place = syntax.place},
              {formula(*syntax.parts[0])});
  scope_.locals.pop_back();
  result.quantifies = &domain;
  return result;
}

}  // namespace stator::spec
