#include "synth/explain/row_sampler.h"

#include <algorithm>
#include <set>

#include "synth/explain/formulas.h"

namespace stator::explain {

namespace {

constexpr std::size_t most_landmarks = 64;

// The ends of the type, and the values at and next to the landmarks.
std::vector<Rational> values_to_try(const spec::Type& type, const std::set<Rational>& landmarks) {
  if (type.kind == spec::Kind::boolean) return {0, 1};
  std::set<Rational> values;
  for (const Rational& landmark : landmarks) {
    for (const int offset : {-1, 0, 1}) {
      const Rational value = ratio(floor_of(landmark * type.scale) + offset, type.scale);
      values.insert(std::min(type.hi.value_or(value), std::max(type.lo.value_or(value), value)));
    }
  }
  if (type.lo) values.insert(*type.lo);
  if (type.hi) values.insert(*type.hi);
  return {values.begin(), values.end()};
}

}  // namespace

RowSampler::RowSampler(const spec::Spec& spec, const std::vector<spec::ExprPtr>& formulas) {
  std::set<Rational> landmarks = {0};
  walk(formulas, [&](const spec::ExprPtr& expr) {
    if (expr->op == spec::Op::constant) landmarks.insert(expr->value);
    return landmarks.size() < most_landmarks;
  });
  for (const spec::Variable& variable : spec.variables) {
    values_.push_back(values_to_try(variable.type, landmarks));
  }
}

void RowSampler::redraw(spec::Row& row, std::size_t rarity) {
  if (row.empty()) rarity = 1;
  row.resize(values_.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (below(rarity) == 0) row[i] = values_[i][below(values_[i].size())];
  }
}

}  // namespace stator::explain
