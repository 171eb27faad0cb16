// The operators of TLSF. On finite traces its X is weak, and so is every bounded operator without
// a '!'.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/spec/operators.h"
#include "frontend/spec/size_limits.h"
#include "frontend/tlsf/tlsf_evaluator.h"

namespace stator::spec {

namespace {

TlsfValue tlsf_truth(bool value, const Place& place) {
  return tlsf_formula({make_truth(value, place)});
}

TlsfValue tlsf_arithmetic(std::string_view op, const Integer& a, const Integer& b,
                          const Place& place) {
  if (op == "<") return tlsf_truth(a < b, place);
  if (op == "<=") return tlsf_truth(a <= b, place);
  if (op == ">") return tlsf_truth(a > b, place);
  if (op == ">=") return tlsf_truth(a >= b, place);
  if (op == "/" || op == "%") {
    if (b == 0) throw fault(place, "division by zero");
    return tlsf_number(op == "/" ? floor_div(a, b) : floor_mod(a, b));
  }
  const Integer result = op == "+" ? Integer(a + b) : op == "-" ? Integer(a - b) : Integer(a * b);
  check_number_size(result, place);
  return tlsf_number(result);
}

}  // namespace

Built TlsfEvaluator::junction(Op op, const std::vector<Built>& operands, const Place& place) {
  std::vector<Built> open;
  for (const Built& operand : operands) {
    if (!is_constant(operand.expr)) {
      open.push_back(operand);
    } else if ((operand.expr->value != 0) == (op == Op::or_)) {
      return operand;
    }
  }
  return open.size() == 1 ? open[0] : builder.build(op, open, place);
}

Built TlsfEvaluator::matches(const TlsfValue& bus, const std::vector<std::string>& patterns,
                             const Place& place) {
  std::vector<Built> cubes;
  for (const std::string& pattern : patterns) {
    builder.spend(place, static_cast<std::int64_t>(pattern.size()));
    std::vector<Built> literals;
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const Built& signal = (*bus.items)[i].formula;
      if (pattern[i] == '1') literals.push_back(signal);
      if (pattern[i] == '0') literals.push_back(builder.build(Op::not_, {signal}, place));
    }
    cubes.push_back(junction(Op::and_, literals, place));
  }
  return junction(Op::or_, cubes, place);
}

TlsfValue TlsfEvaluator::prefix(const Syntax& syntax) {
  const std::string_view word = syntax.word == "NOT" ? "!" : syntax.word;
  if (word == "-") return tlsf_number(-evaluate_as(Kind::number, *syntax.parts[0]).number);
  if (word.size() > 1 || word == "|") return measure(syntax);
  const Built operand = formula(*syntax.parts[0]);
  if (syntax.parts.size() == 1) {
    const bool is_weak_next = word == "X" && spec_.finite && syntax.operators.empty();
    const Op op = is_weak_next ? Op::weak_next : prefix_operator(word);
    return tlsf_formula(builder.build(op, {operand}, syntax.place));
  }
  const Expr window{.from = whole_number(*syntax.parts[1], "a bound", 0, size_limit::steps),
                    .to = whole_number(*syntax.parts[2], "a bound", -1, size_limit::steps),
                    .place = syntax.place};
  if (window.from > window.to) return tlsf_truth(true, syntax.place);
  if (window.to == 0) return tlsf_formula(operand);
  const bool is_past = word == "Y" || word == "H" || word == "O";
  return tlsf_formula(is_past ? bounded_past(syntax, operand, window)
                              : bounded_future(syntax, operand, window));
}

TlsfValue TlsfEvaluator::measure(const Syntax& syntax) {
  const bool of_bus = syntax.word == "SIZEOF";
  const TlsfValue whole = evaluate_as(of_bus ? Kind::bus : Kind::set, *syntax.parts[0]);
  if (syntax.word != "MIN" && syntax.word != "MAX") return tlsf_number(whole.items->size());
  if (whole.items->empty()) {
    throw fault(syntax.place, fmt::format("an empty set has no {}", syntax.word));
  }
  require_kind(Kind::number, whole.items->back(), syntax.parts[0]->place);
  return syntax.word == "MIN" ? whole.items->front() : whole.items->back();
}

Built TlsfEvaluator::bounded_future(const Syntax& syntax, const Built& operand, Expr window) {
  const bool is_weak = spec_.finite && syntax.operators.empty();
  const bool is_always = syntax.word == "G" || (syntax.word == "X" && is_weak);
  window.op = is_always ? Op::always_within : Op::eventually_within;
  Built core = builder.build(window, {operand});
  if (!spec_.finite || is_weak == is_always) return core;
  // A weak F also holds if the trace ends early, and a strong G needs the trace to last.
  window.op = is_weak ? Op::always_within : Op::eventually_within;
  window.from = window.to;
  const Built end = builder.build(window, {{make_truth(!is_weak, syntax.place)}});
  return builder.build(is_weak ? Op::or_ : Op::and_, {core, end}, syntax.place);
}

Built TlsfEvaluator::bounded_past(const Syntax& syntax, const Built& operand, const Expr& window) {
  builder.spend(syntax.place, window.to);
  Built result = operand;
  for (std::int64_t step = window.to; step > 0; --step) {
    result = builder.build(Op::yesterday, {result}, syntax.place);
    if (step <= window.from) continue;
    result = junction(syntax.word == "H" ? Op::and_ : Op::or_, {operand, result}, syntax.place);
  }
  return result;
}

TlsfValue TlsfEvaluator::chain(const Syntax& syntax) {
  const std::string_view first = syntax.operators[0];
  if (first == "&&" || first == "||") {
    std::vector<Built> operands;
    for (const Syntax* part : syntax.parts) {
      operands.push_back(formula(*part));
      const ExprPtr& last = operands.back().expr;
      if (is_constant(last) && (last->value != 0) == (first == "||")) break;
    }
    return tlsf_formula(junction(infix_operator(first), operands, syntax.place));
  }
  TlsfValue left = evaluate(*syntax.parts[0]);
  for (std::size_t i = 1; i < syntax.parts.size(); ++i) {
    const std::string_view op = syntax.operators[i - 1];
    if (op == "~" || op == "->") require_kind(Kind::formula, left, syntax.parts[0]->place);
    if (op == "~") {
      left = tlsf_truth(fits(left.formula, *syntax.parts[i]), syntax.place);
    } else if (op == "->" && is_constant(left.formula.expr)) {
      left = left.formula.expr->value == 0 ? tlsf_truth(true, syntax.place)
                                           : evaluate_as(Kind::formula, *syntax.parts[i]);
    } else {
      left = apply(op, left, evaluate(*syntax.parts[i]), syntax.place);
    }
  }
  return left;
}

TlsfValue TlsfEvaluator::apply(std::string_view op, const TlsfValue& a, const TlsfValue& b,
                               const Place& place) {
  if (op == "==") return tlsf_formula(equality(a, b, place));
  if (op == "!=") return tlsf_formula(builder.build(Op::not_, {equality(a, b, place)}, place));
  const TlsfOrder order(builder, place);
  if (op == "<-") {
    require_kind(Kind::set, b, place);
    return tlsf_truth(std::binary_search(b.items->begin(), b.items->end(), a, order), place);
  }
  const bool is_connective = op.ends_with("->") || (op[0] >= 'A' && op[0] <= 'Z');
  const Kind kind = is_connective ? Kind::formula : op[0] == '(' ? Kind::set : Kind::number;
  if (a.kind != kind || b.kind != kind) {
    throw fault(place, fmt::format("'{}' needs {} on each side, not {}", op, kind_text(kind),
                                   kind_text(a.kind != kind ? a.kind : b.kind)));
  }
  if (kind == Kind::set) return order.combine_sets(op, a, b);
  if (kind == Kind::number) return tlsf_arithmetic(op, a.number, b.number, place);
  return tlsf_formula(connect(op, a.formula, b.formula, place));
}

Built TlsfEvaluator::connect(std::string_view op, const Built& a, const Built& b,
                             const Place& place) {
  if (op != "T") return builder.build(infix_operator(op), {a, b}, place);
  const auto negated = [&](const Built& operand) {
    return builder.build(Op::not_, {operand}, place);
  };
  return negated(builder.build(Op::since, {negated(a), negated(b)}, place));
}

Built TlsfEvaluator::equality(const TlsfValue& a, const TlsfValue& b, const Place& place) {
  const auto is_wiring = [](const TlsfValue& value) {
    return value.kind == Kind::bus || value.kind == Kind::formula;
  };
  if (a.kind == Kind::member && is_wiring(b)) return equality(b, a, place);
  if (!is_wiring(a) || !(is_wiring(b) || b.kind == Kind::member)) {
    require_kind(a.kind, b, place);
    return {make_truth(TlsfOrder(builder, place).compare(a, b) == 0, place)};
  }
  // A single signal counts as a bus of one.
  const TlsfValue left = a.kind == Kind::bus ? a : tlsf_bus({a});
  const TlsfValue right = b.kind == Kind::formula ? tlsf_bus({b}) : b;
  const std::size_t width = right.items ? right.items->size() : right.patterns->front().size();
  if (left.items->size() != width) {
    throw fault(place, fmt::format("this compares {} signals with {}", left.items->size(), width));
  }
  if (right.patterns) return matches(left, *right.patterns, place);
  builder.spend(place, static_cast<std::int64_t>(width));
  std::vector<Built> pairs;
  for (std::size_t i = 0; i < width; ++i) {
    pairs.push_back(connect("<->", (*left.items)[i].formula, (*right.items)[i].formula, place));
  }
  return junction(Op::and_, pairs, place);
}

}  // namespace stator::spec
