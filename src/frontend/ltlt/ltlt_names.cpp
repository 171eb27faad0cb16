// The names of .ltlt: declaring them, looking them up, and binding them in quantifiers.
#include <fmt/core.h>

#include "frontend/ltlt/ltlt_checker.h"
#include "frontend/spec/operators.h"
#include "support/text.h"

namespace stator::spec {

// A quantifier's name, which hides any other of its spelling while it lives.
class LtltChecker::Binding {
 public:
  Binding(LtltChecker& checker, const Syntax& name)
      : symbols_(checker.symbols_),
        hidden_(symbols_.extract(std::string(name.word))),
        entry_(symbols_.emplace(name.word, Symbol{name.place}).first) {}
  ~Binding() {
    symbols_.erase(entry_);
    symbols_.insert(std::move(hidden_));
  }
  Binding(const Binding&) = delete;
  Binding& operator=(const Binding&) = delete;

  void set(const Checked& value) { entry_->second.value = value; }

 private:
  using Symbols = decltype(LtltChecker::symbols_);
  Symbols& symbols_;
  Symbols::node_type hidden_;
  Symbols::iterator entry_;
};

void LtltChecker::add_symbol(const Syntax& name, const Symbol& symbol) {
  const auto [earlier, is_new] = symbols_.emplace(name.word, symbol);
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

void LtltChecker::declare(const Syntax& name, std::optional<int> size, Role role,
                          const Type& type) {
  add_symbol(name, {name.place, {}, static_cast<int>(spec_.variables.size()), size});
  builder_.spend(name.place, size.value_or(1) * static_cast<std::int64_t>(type.members.size()));
  for (int i = 0; i < size.value_or(1); ++i) {
    const std::string text = size ? fmt::format("{}[{}]", name.word, i) : std::string(name.word);
    Builder::declare(spec_, {text, role, type, name.place});
  }
}

const LtltChecker::Symbol& LtltChecker::symbol_of(const Syntax& name) const {
  if (const auto found = symbols_.find(name.word); found != symbols_.end()) return found->second;
  std::vector<std::string> known = {"true", "false"};
  for (const auto& entry : symbols_) known.push_back(entry.first);
  std::string guess = did_you_mean(name.word, known);
  const std::size_t stem = name.word.find_first_not_of("XFGYOH");
  if (guess.empty() && stem != std::string_view::npos &&
      symbols_.contains(name.word.substr(stem))) {
    guess = "separate temporal operators with spaces, as in 'G F p'";
  }
  throw fault(name.place, "unknown name " + quoted_text(name.word),
              guess.empty() ? "declare it above its first use" : guess);
}

Checked LtltChecker::name(const Syntax& syntax) {
  if (syntax.word == "true" || syntax.word == "false") {
    return {{make_truth(syntax.word == "true", syntax.place)}};
  }
  const Symbol& symbol = symbol_of(syntax);
  if (symbol.size) {
    throw fault(syntax.place, quoted_text(syntax.word) + " is an array",
                fmt::format("name one element, as in {}[0], or use 'forall'", syntax.word));
  }
  if (!symbol.value.expr) return variable(symbol.variable, syntax);
  Checked value = symbol.value;
  if (is_constant(value.expr)) {
    Expr here = *value.expr;
    here.place = syntax.place;
    value.expr = std::make_shared<Expr>(std::move(here));
  }
  for (const auto fact : {&Checked::reads_hint, &Checked::reads_output, &Checked::quantifies}) {
    if (value.*fact != nullptr) value.*fact = &syntax;
  }
  return value;
}

Checked LtltChecker::element(const Syntax& syntax) {
  const Syntax &array = *syntax.parts[0], &position = *syntax.parts[1];
  const Symbol& symbol = symbol_of(array);
  if (!symbol.size) {
    throw fault(array.place, quoted_text(array.word) + " is not an array",
                "bit k of a number x is (x div 2^k) % 2, with the power written out");
  }
  const Integer index = constant_integer(position, "an index");
  if (index < 0 || index >= *symbol.size) {
    throw fault(position.place,
                fmt::format("the index {} is out of range for '{}'", index.get_str(), array.word),
                fmt::format("it runs from 0 to {}", *symbol.size - 1));
  }
  return variable(symbol.variable + static_cast<int>(index.get_si()), syntax);
}

Checked LtltChecker::variable(int index, const Syntax& syntax) const {
  const Variable& declared = spec_.variables[index];
  return {{make_variable(spec_, index, syntax.place)},
          enums_of(declared.type),
          declared.role == Role::hint ? &syntax : nullptr,
          declared.role == Role::output ? &syntax : nullptr};
}

Checked LtltChecker::expansion(const Syntax& syntax) {
  const Syntax &body = *syntax.parts[0], &domain = *syntax.parts[2];
  if (domain.form == Syntax::Form::type) return quantifier(syntax);
  const Op op = syntax.word == "sum" ? Op::add : syntax.word == "forall" ? Op::and_ : Op::or_;
  const Integer lo = constant_integer(*domain.parts[0], "the start of a range");
  const Integer hi = constant_integer(*domain.parts[1], "the end of a range");
  builder_.expect_to_spend(domain.place, hi - lo + 1);
  Binding index(*this, *syntax.parts[1]);
  std::vector<Checked> parts;
  ++open_ranges_;
  for (Integer i = lo; i <= hi; ++i) {
    index.set({{make_number(i)}});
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
  Binding binding(*this, name);
  binding.set({{std::make_shared<Expr>(bound)}, enums_of(bound_type), nullptr, nullptr, &name});
  Checked result =
      combine(Expr{.op = prefix_operator(syntax.word), .index = number, .place = syntax.place},
              {formula(*syntax.parts[0])});
  result.quantifies = &domain;
  return result;
}

}  // namespace stator::spec
