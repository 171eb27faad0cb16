// What a TLSF expression evaluates to.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frontend/spec/builder.h"

namespace stator::spec {

struct TlsfValue {
  enum class Kind { number, formula, set, bus, member };

  Kind kind = Kind::number;
  Integer number;
  Built formula;
  // A set's elements, in order and distinct, or a bus's signals.
  std::shared_ptr<const std::vector<TlsfValue>> items;
  // An enum member's bit patterns, of '0', '1' and '*', with signal 0 first.
  std::shared_ptr<const std::vector<std::string>> patterns;
};

TlsfValue tlsf_number(const Integer& number);
TlsfValue tlsf_formula(const Built& formula);
TlsfValue tlsf_bus(std::vector<TlsfValue> signals);

// "a number", "a formula" and so on.
std::string kind_text(TlsfValue::Kind kind);

// Orders values by their structure, and charges the work to a builder's limit.
class TlsfOrder {
 public:
  TlsfOrder(Builder& builder, const Place& place) : builder_(builder), place_(place) {}

  bool operator()(const TlsfValue& a, const TlsfValue& b) const { return compare(a, b) < 0; }
  int compare(const TlsfValue& a, const TlsfValue& b) const;
  TlsfValue set_of(std::vector<TlsfValue> elements) const;

  // `op` is "(+)", "(*)" or "(-)".
  TlsfValue combine_sets(std::string_view op, const TlsfValue& a, const TlsfValue& b) const;

 private:
  int compare(const Expr& a, const Expr& b) const;

  Builder& builder_;
  const Place& place_;
};

}  // namespace stator::spec
