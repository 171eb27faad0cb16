// TLSF is a small functional language whose programs compute LTL formulas. This runs them.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/spec/syntax.h"
#include "frontend/tlsf/tlsf_value.h"

namespace stator::spec {

// A global name: a parameter, a definition, a signal, a bus or a member of an enum.
struct TlsfDefinition {
  struct Case {
    const Syntax* guard = nullptr;  // null if it always applies
    const Syntax* body = nullptr;
  };

  Place place;
  std::vector<std::string_view> parameters;
  std::vector<Case> cases;
  std::optional<TlsfValue> value;  // given, or worked out at its first use
};

class TlsfEvaluator {
 public:
  explicit TlsfEvaluator(const Spec& spec) : spec_(spec) {}

  void define(const Syntax& name, TlsfDefinition definition);

  Built formula(const Syntax& syntax);
  std::int64_t whole_number(const Syntax& syntax, std::string_view what, std::int64_t lo,
                            std::int64_t hi);

  // With constant operands taken out.
  Built junction(Op op, const std::vector<Built>& operands, const Place& place);
  // That the signals of `bus` match one of `patterns`.
  Built matches(const TlsfValue& bus, const std::vector<std::string>& patterns, const Place& place);

  Builder builder;

 private:
  using Kind = TlsfValue::Kind;
  using Locals = std::vector<std::pair<std::string_view, TlsfValue>>;

  // tlsf_evaluator.cpp
  TlsfValue evaluate(const Syntax& syntax);
  TlsfValue evaluate_form(const Syntax& syntax);
  TlsfValue evaluate_as(Kind kind, const Syntax& syntax);
  static void require_kind(Kind kind, const TlsfValue& value, const Place& place);
  TlsfDefinition& definition_of(const Syntax& name);
  TlsfValue name(const Syntax& syntax);
  TlsfValue call(const Syntax& syntax);
  TlsfValue element(const Syntax& syntax);
  TlsfValue numbers(const Integer& first, const Integer& step, const Integer& last,
                    const Place& place);
  std::pair<const Syntax*, TlsfValue> domain(const Syntax& condition);
  TlsfValue expansion(const Syntax& syntax, std::size_t part);
  bool holds(const Syntax& guard);
  bool fits(const Built& formula, const Syntax& pattern);

  // tlsf_operators.cpp
  TlsfValue prefix(const Syntax& syntax);
  TlsfValue measure(const Syntax& syntax);
  Built bounded_future(const Syntax& syntax, const Built& operand, Expr window);
  Built bounded_past(const Syntax& syntax, const Built& operand, const Expr& window);
  TlsfValue chain(const Syntax& syntax);
  TlsfValue apply(std::string_view op, const TlsfValue& a, const TlsfValue& b, const Place& place);
  Built connect(std::string_view op, const Built& a, const Built& b, const Place& place);
  Built equality(const TlsfValue& a, const TlsfValue& b, const Place& place);

  const Spec& spec_;
  std::map<std::string_view, TlsfDefinition> globals_;
  Locals locals_;  // of the innermost call; a later one hides an earlier one
  int depth_ = 0;
};

}  // namespace stator::spec
