// Makes the nodes of a Spec: it sets their flags, folds constants and enforces the limits on size.
#pragma once

#include <cstdint>
#include <vector>

#include "frontend/spec/spec.h"

namespace stator::spec {

// These fold an operator whose arguments are all constant. `and_`, `or_`, `add`, `min` and `max`
// take any number of arguments; only the last two need one.
ExprPtr make_truth(bool value, const Place& place = {});
ExprPtr make_number(const Rational& value, const Place& place = {});
ExprPtr make_variable(const Spec& spec, int index, const Place& place = {});
ExprPtr make_expr(Op op, std::vector<ExprPtr> args, const Place& place = {});

// The same, for a node that needs `value`, `index`, `from` or `to` as well.
ExprPtr make_expr(Expr node);

bool is_constant(const ExprPtr& expr);

// The same formula with `prev(p)` for each `Y p` whose `p` then has no temporal operator.
ExprPtr with_prev_for_yesterday(const ExprPtr& formula);

Type boolean_type();
Type range_type(Kind kind, const Rational& lo, const Rational& hi);
Type sized_type(bool is_signed, int width, std::optional<int> fraction);  // fixed-point, with one

// A node, with the length of the longest path below it.
struct Built {
  ExprPtr expr;
  int depth = 0;
};

// What a parser builds with. Past a limit it throws, with the place.
class Builder {
 public:
  Built build(Op op, const std::vector<Built>& args, const Place& place);
  Built build(Expr node, const std::vector<Built>& args);

  // Counts work toward the limit on expansion.
  void spend(const Place& place, std::int64_t count = 1);
  void expect_to_spend(const Place& place, const Integer& count) const;

  // Adds a variable, and gives its index.
  static int declare(Spec& spec, Variable variable);

 private:
  std::int64_t spent_ = 0;
};

// Refuses a number that is past the limit on bits.
void check_number_size(const Rational& value, const Place& place);

// Labels each requirement that has no label, as in "guarantee_2".
void complete_labels(Spec& spec);

}  // namespace stator::spec
