#include "frontend/tlsf/tlsf_value.h"

#include <algorithm>
#include <iterator>
#include <tuple>

namespace stator::spec {

namespace {

template <typename T>
int three_way(const T& a, const T& b) {
  return a < b ? -1 : b < a ? 1 : 0;
}

TlsfValue value_with_items(TlsfValue::Kind kind, std::vector<TlsfValue> items) {
  return {.kind = kind, .items = std::make_shared<const std::vector<TlsfValue>>(std::move(items))};
}

}  // namespace

TlsfValue tlsf_number(const Integer& number) { return {.number = number}; }

TlsfValue tlsf_formula(const Built& formula) {
  return {.kind = TlsfValue::Kind::formula, .formula = formula};
}

TlsfValue tlsf_bus(std::vector<TlsfValue> signals) {
  return value_with_items(TlsfValue::Kind::bus, std::move(signals));
}

std::string kind_text(TlsfValue::Kind kind) {
  switch (kind) {
    case TlsfValue::Kind::number: return "a number";
    case TlsfValue::Kind::formula: return "a formula";
    case TlsfValue::Kind::set: return "a set";
    case TlsfValue::Kind::bus: return "a bus";
    case TlsfValue::Kind::member: break;
  }
  return "a member of an enum";
}

int TlsfOrder::compare(const Expr& a, const Expr& b) const {
  if (&a == &b) return 0;
  builder_.spend(place_);
  const auto head = [](const Expr& expr) {
    return std::tuple(expr.op, expr.index, expr.from, expr.to, expr.value != 0, expr.args.size());
  };
  int order = three_way(head(a), head(b));
  for (std::size_t i = 0; order == 0 && i < a.args.size(); ++i) {
    order = compare(*a.args[i], *b.args[i]);
  }
  return order;
}

int TlsfOrder::compare(const TlsfValue& a, const TlsfValue& b) const {
  if (a.kind != b.kind) return three_way(a.kind, b.kind);
  if (a.kind == TlsfValue::Kind::number) return cmp(a.number, b.number);
  if (a.kind == TlsfValue::Kind::formula) return compare(*a.formula.expr, *b.formula.expr);
  if (a.kind == TlsfValue::Kind::member) return three_way(*a.patterns, *b.patterns);
  int order = three_way(a.items->size(), b.items->size());
  for (std::size_t i = 0; order == 0 && i < a.items->size(); ++i) {
    builder_.spend(place_);
    order = compare((*a.items)[i], (*b.items)[i]);
  }
  return order;
}

TlsfValue TlsfOrder::set_of(std::vector<TlsfValue> elements) const {
  std::sort(elements.begin(), elements.end(), *this);
  const auto same = [this](const TlsfValue& a, const TlsfValue& b) { return compare(a, b) == 0; };
  elements.erase(std::unique(elements.begin(), elements.end(), same), elements.end());
  return value_with_items(TlsfValue::Kind::set, std::move(elements));
}

TlsfValue TlsfOrder::combine_sets(std::string_view op, const TlsfValue& a,
                                  const TlsfValue& b) const {
  const std::vector<TlsfValue>&left = *a.items, &right = *b.items;
  builder_.spend(place_, static_cast<std::int64_t>(left.size() + right.size()));
  std::vector<TlsfValue> result;
  const auto out = std::back_inserter(result);
  if (op == "(+)") {
    std::set_union(left.begin(), left.end(), right.begin(), right.end(), out, *this);
  } else if (op == "(*)") {
    std::set_intersection(left.begin(), left.end(), right.begin(), right.end(), out, *this);
  } else {
    std::set_difference(left.begin(), left.end(), right.begin(), right.end(), out, *this);
  }
  return value_with_items(TlsfValue::Kind::set, std::move(result));
}

}  // namespace stator::spec
