// Names, calls, guards and big operators.
#include "frontend/tlsf/tlsf_evaluator.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/spec/operators.h"
#include "frontend/spec/size_limits.h"
#include "support/text.h"

namespace stator::spec {

namespace {

bool is_otherwise(const TlsfDefinition::Case& each) {
  return each.guard != nullptr && each.guard->form == Syntax::Form::name &&
         each.guard->word == "otherwise";
}

Error misshapen_domain(const Syntax& condition) {
  return fault(condition.place, "this does not give an index and its values",
               "write '0 <= i < n' or 'i IN {1, 2, 5}'");
}

}  // namespace

void TlsfEvaluator::define(const Syntax& name, TlsfDefinition definition) {
  definition.place = name.place;
  std::stable_partition(definition.cases.begin(), definition.cases.end(),
                        [](const TlsfDefinition::Case& each) { return !is_otherwise(each); });
  const auto [earlier, is_new] = globals_.emplace(name.word, std::move(definition));
  if (!is_new) throw declared_twice(name.word, name.place, earlier->second.place);
}

TlsfValue TlsfEvaluator::evaluate(const Syntax& syntax) {
  builder.spend(syntax.place);
  if (++depth_ > size_limit::depth) {
    throw fault(
        syntax.place,
        fmt::format("definitions call each other deeper than the limit of {}", size_limit::depth),
        "does the recursion end?");
  }
  TlsfValue value = evaluate_form(syntax);
  --depth_;
  return value;
}

TlsfValue TlsfEvaluator::evaluate_form(const Syntax& syntax) {
  switch (syntax.form) {
    case Syntax::Form::number: {
      const Rational value = literal_value(syntax.word, syntax.place);
      if (!is_integer(value)) throw fault(syntax.place, "TLSF has integers only");
      return tlsf_number(value.get_num());
    }
    case Syntax::Form::name: return name(syntax);
    case Syntax::Form::call: return call(syntax);
    case Syntax::Form::index: return element(syntax);
    case Syntax::Form::prefix: return prefix(syntax);
    case Syntax::Form::chain: return chain(syntax);
    case Syntax::Form::expansion: return expansion(syntax, 1);
    case Syntax::Form::range: {
      const Integer first = evaluate_as(Kind::number, *syntax.parts[0]).number;
      const Integer second = evaluate_as(Kind::number, *syntax.parts[1]).number;
      if (first == second) throw fault(syntax.place, "this range has a step of 0");
      return numbers(first, second - first, evaluate_as(Kind::number, *syntax.parts[2]).number,
                     syntax.place);
    }
    default: break;
  }
  std::vector<TlsfValue> elements;
  for (const Syntax* part : syntax.parts) elements.push_back(evaluate(*part));
  return TlsfOrder(builder, syntax.place).set_of(std::move(elements));
}

void TlsfEvaluator::require_kind(Kind kind, const TlsfValue& value, const Place& place) {
  if (value.kind == kind) return;
  throw fault(place, fmt::format("expected {}, found {}", kind_text(kind), kind_text(value.kind)),
              value.kind == Kind::bus ? "name one of its signals, as in bus[0]" : "");
}

TlsfValue TlsfEvaluator::evaluate_as(Kind kind, const Syntax& syntax) {
  TlsfValue value = evaluate(syntax);
  require_kind(kind, value, syntax.place);
  return value;
}

Built TlsfEvaluator::formula(const Syntax& syntax) {
  return evaluate_as(Kind::formula, syntax).formula;
}

std::int64_t TlsfEvaluator::whole_number(const Syntax& syntax, std::string_view what,
                                         std::int64_t lo, std::int64_t hi) {
  return number_between(evaluate_as(Kind::number, syntax).number, what, lo, hi, syntax.place);
}

TlsfDefinition& TlsfEvaluator::definition_of(const Syntax& name) {
  if (const auto found = globals_.find(name.word); found != globals_.end()) return found->second;
  std::vector<std::string> known;
  for (const auto& entry : locals_) known.emplace_back(entry.first);
  for (const auto& entry : globals_) known.emplace_back(entry.first);
  throw fault({name.place.file, name.place.offset, name.word.size()},
              "unknown name " + quoted_text(name.word), did_you_mean(name.word, known));
}

TlsfValue TlsfEvaluator::name(const Syntax& syntax) {
  for (auto local = locals_.rbegin(); local != locals_.rend(); ++local) {
    if (local->first == syntax.word) return local->second;
  }
  if (syntax.word == "true" || syntax.word == "false") {
    return tlsf_formula({make_truth(syntax.word == "true", syntax.place)});
  }
  TlsfDefinition& definition = definition_of(syntax);
  if (!definition.value) definition.value = call(syntax);
  return *definition.value;
}

TlsfValue TlsfEvaluator::call(const Syntax& syntax) {
  const TlsfDefinition& definition = definition_of(syntax);
  if (definition.parameters.size() != syntax.parts.size()) {
    throw fault(syntax.place,
                fmt::format("{} takes {} argument{}, not {}", quoted_text(syntax.word),
                            definition.parameters.size(),
                            definition.parameters.size() == 1 ? "" : "s", syntax.parts.size()));
  }
  if (definition.value) return *definition.value;
  Locals arguments;
  for (std::size_t i = 0; i < syntax.parts.size(); ++i) {
    arguments.emplace_back(definition.parameters[i], evaluate(*syntax.parts[i]));
  }
  Locals outer = std::exchange(locals_, std::move(arguments));
  for (const TlsfDefinition::Case& each : definition.cases) {
    if (each.guard == nullptr || is_otherwise(each) || holds(*each.guard)) {
      TlsfValue result = evaluate(*each.body);
      locals_ = std::move(outer);
      return result;
    }
    locals_.resize(syntax.parts.size());  // forget what a failed pattern bound
  }
  throw fault(
      syntax.place, "no case of " + quoted_text(syntax.word) + " applies here",
      fmt::format("add an 'otherwise' case to its definition on line {}", definition.place.line()));
}

bool TlsfEvaluator::holds(const Syntax& guard) {
  const Built condition = formula(guard);
  if (is_constant(condition.expr)) return condition.expr->value != 0;
  throw fault(guard.place, "a guard cannot depend on signals", "use -> inside the formula");
}

// Binds the names in the pattern.
bool TlsfEvaluator::fits(const Built& formula, const Syntax& pattern) {
  const Expr& expr = *formula.expr;
  if (pattern.form == Syntax::Form::name) {
    if (pattern.word == "true" || pattern.word == "false") {
      return expr.op == Op::constant && (expr.value != 0) == (pattern.word == "true");
    }
    if (pattern.word != "_") locals_.emplace_back(pattern.word, tlsf_formula(formula));
    return true;
  }
  const auto part = [&](std::size_t i) { return Built{expr.args[i], formula.depth - 1}; };
  if (pattern.form == Syntax::Form::prefix && pattern.parts.size() == 1) {
    const bool is_weak_next = spec_.finite && pattern.word == "X" && pattern.operators.empty();
    const std::string_view word = is_weak_next ? "WX" : pattern.word == "NOT" ? "!" : pattern.word;
    const bool is_bounded = expr.op == Op::eventually_within || expr.op == Op::always_within;
    return expr.args.size() == 1 && !is_bounded && spelling_of(expr.op) == word &&
           fits(part(0), *pattern.parts[0]);
  }
  if (pattern.form != Syntax::Form::chain) {
    throw fault(pattern.place, "a pattern holds only names, '_' and operators without bounds");
  }
  if (expr.args.size() < pattern.parts.size() || spelling_of(expr.op) != pattern.operators[0]) {
    return false;
  }
  // A longer conjunction or disjunction groups to the left.
  const std::size_t grouped = expr.args.size() - pattern.parts.size() + 1;
  std::vector<Built> first;
  for (std::size_t i = 0; i < grouped; ++i) first.push_back(part(i));
  builder.spend(pattern.place, static_cast<std::int64_t>(grouped));
  bool all_fit =
      fits(grouped == 1 ? first[0] : builder.build(expr.op, first, expr.place), *pattern.parts[0]);
  for (std::size_t i = 1; all_fit && i < pattern.parts.size(); ++i) {
    all_fit = fits(part(grouped + i - 1), *pattern.parts[i]);
  }
  return all_fit;
}

TlsfValue TlsfEvaluator::element(const Syntax& syntax) {
  const TlsfValue bus = evaluate_as(Kind::bus, *syntax.parts[0]);
  const Integer index = evaluate_as(Kind::number, *syntax.parts[1]).number;
  if (index >= 0 && index < bus.items->size()) return (*bus.items)[index.get_ui()];
  throw fault(syntax.parts[1]->place,
              fmt::format("the index {} is out of range for '{}'", index.get_str(), syntax.word),
              fmt::format("its width is {}", bus.items->size()));
}

TlsfValue TlsfEvaluator::numbers(const Integer& first, const Integer& step, const Integer& last,
                                 const Place& place) {
  const Integer count = std::max<Integer>(floor_div(last - first, step) + 1, 0);
  builder.expect_to_spend(place, count);
  builder.spend(place, count.get_si());
  std::vector<TlsfValue> elements;
  for (Integer i = 0; i < count; ++i) elements.push_back(tlsf_number(first + i * step));
  return TlsfOrder(builder, place).set_of(std::move(elements));
}

// The index that a condition of a big operator names, and the set of its values.
std::pair<const Syntax*, TlsfValue> TlsfEvaluator::domain(const Syntax& condition) {
  if (condition.form != Syntax::Form::chain) throw misshapen_domain(condition);
  const bool is_membership = condition.operators.size() == 1 && condition.operators[0] == "<-";
  const auto is_ascending = [](std::string_view op) { return op == "<" || op == "<="; };
  const bool is_interval = condition.operators.size() == 2 &&
                           is_ascending(condition.operators[0]) &&
                           is_ascending(condition.operators[1]);
  const Syntax* index = condition.parts[is_membership ? 0 : 1];
  if ((!is_membership && !is_interval) || index->form != Syntax::Form::name) {
    throw misshapen_domain(condition);
  }
  if (is_membership) return {index, evaluate_as(Kind::set, *condition.parts[1])};
  const Integer lo = evaluate_as(Kind::number, *condition.parts[0]).number;
  const Integer hi = evaluate_as(Kind::number, *condition.parts[2]).number;
  return {index, numbers(lo + (condition.operators[0] == "<" ? 1 : 0), 1,
                         hi - (condition.operators[1] == "<" ? 1 : 0), condition.place)};
}

// Repeats the body over the conditions from number `part` on.
TlsfValue TlsfEvaluator::expansion(const Syntax& syntax, std::size_t part) {
  const std::string_view op = syntax.operators[0];
  const bool is_junction = op == "&&" || op == "||";
  const Kind kind = is_junction ? Kind::formula : op.size() == 1 ? Kind::number : Kind::set;
  if (part == syntax.parts.size()) return evaluate_as(kind, *syntax.parts[0]);
  const auto [index, values] = domain(*syntax.parts[part]);
  std::vector<Built> formulas;
  std::optional<TlsfValue> total;
  ++depth_;
  for (const TlsfValue& value : *values.items) {
    const std::size_t outer = locals_.size();
    locals_.emplace_back(index->word, value);
    const TlsfValue each = expansion(syntax, part + 1);
    locals_.resize(outer);
    if (is_junction) {
      formulas.push_back(each.formula);
    } else {
      total = total ? apply(op, *total, each, syntax.place) : each;
    }
  }
  --depth_;
  if (is_junction) return tlsf_formula(junction(infix_operator(op), formulas, syntax.place));
  if (total) return *total;
  if (op == "(*)") throw fault(syntax.place, "this is an intersection of no sets");
  return op == "(+)" ? values : tlsf_number(op == "+" ? 0 : 1);
}

}  // namespace stator::spec
