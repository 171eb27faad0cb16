#include "backend/lowering/recipes.h"

#include <algorithm>
#include <optional>

namespace stator::lowering {
namespace {

// Beyond the least shift that is exact, longer reciprocals are tried for a cheaper bit pattern.
constexpr int extra_shifts = 8;

int bit_length(const Integer& value) {
  return static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

// Binary, except that a run of three or more ones is a difference.
std::vector<Digit> digits_of(Integer rest) {
  std::vector<Digit> digits;
  while (rest != 0) {
    const int shift = trailing_zeros(rest);
    const bool negative = mpz_scan0(rest.get_mpz_t(), shift) >= static_cast<mp_bitcnt_t>(shift) + 3;
    digits.push_back({shift, negative});
    rest += negative ? power_of_two(shift) : -power_of_two(shift);
  }
  return digits;
}

Recipe plain_recipe(const Integer& factor, int width) {
  Recipe recipe{{}, digits_of(factor)};
  const bool subtracts = std::any_of(recipe.digits.begin(), recipe.digits.end(),
                                     [](const Digit& digit) { return digit.negative; });
  recipe.cost = (static_cast<long>(recipe.digits.size()) - (subtracts ? 0 : 1)) * width;
  return recipe;
}

// The offsets with which (x * factor + offset) >> shift is x div divisor. The error is linear in
// the quotient and the remainder, so it is extreme at the ends of the range or of a period.
circuit::Interval exact_offsets(const Integer& factor, int shift, const Integer& divisor,
                                const circuit::Interval& range) {
  const Integer first = floor_div(range.lo + divisor - 1, divisor) * divisor;
  const Integer last = floor_div(range.hi, divisor) * divisor;
  const Integer unit = power_of_two(shift);
  std::vector<Integer> errors;
  for (const Integer& x :
       std::vector<Integer>{range.lo, range.hi, first, first - 1, first + divisor - 1, last,
                            last - 1, last - divisor}) {
    if (range.contains({x, x})) errors.emplace_back(x * factor - floor_div(x, divisor) * unit);
  }
  const auto [least, greatest] = std::minmax_element(errors.begin(), errors.end());
  return {-*least, unit - 1 - *greatest};
}

// The member with the most trailing zeros, which needs the shortest adder.
Integer roundest(const circuit::Interval& range) {
  if (range.contains({0, 0})) return 0;
  for (int shift = bit_length(std::max<Integer>(abs(range.lo), abs(range.hi)));; --shift) {
    Integer candidate = range.hi >> shift << shift;
    if (candidate >= range.lo) return candidate;
  }
}

// Makes the offset from filler bits, if some give one of the exact `offsets`. Returns how much
// longer they make their adder.
std::optional<int> fill(Reciprocal& reciprocal, const Recipe& recipe,
                        const circuit::Interval& offsets) {
  const bool has_stage = !recipe.stages.empty();
  const Digit first = has_stage ? recipe.stages.front() : recipe.digits.back();
  const Integer room = power_of_two(first.shift);
  const Integer gain =
      has_stage ? reciprocal.factor / (room + (first.negative ? -1 : 1)) : Integer(1);
  const circuit::Interval fillers{std::max<Integer>(1, -floor_div(-offsets.lo, gain)),
                                  std::min<Integer>(room - 1, floor_div(offsets.hi, gain))};
  if (fillers.lo > fillers.hi) return std::nullopt;
  reciprocal.filler = roundest(fillers);
  reciprocal.offset = reciprocal.filler * gain;
  return first.shift - trailing_zeros(reciprocal.filler);
}

}  // namespace

int trailing_zeros(const Integer& value) {
  return static_cast<int>(mpz_scan1(value.get_mpz_t(), 0));
}

// Takes out the factor 2^k +- 1 that saves most, for as long as one does.
Recipe recipe_for(const Integer& factor, int width) {
  Recipe best = plain_recipe(factor, width);
  if (best.digits.size() < 4) return best;
  std::optional<Digit> stage;
  Integer rest;
  long stage_cost = 0;
  for (int shift = 1; shift < bit_length(factor); ++shift) {
    for (const bool negative : {false, true}) {
      const Integer divisor = power_of_two(shift) + (negative ? -1 : 1);
      if (divisor == 1 || factor % divisor != 0) continue;
      const long own = negative ? 2L * (width + shift) : width;
      const long cost = own + plain_recipe(factor / divisor, width + shift).cost;
      if (cost >= best.cost) continue;
      best.cost = cost;
      stage = {shift, negative};
      rest = factor / divisor;
      stage_cost = own;
    }
  }
  if (!stage) return best;
  best = recipe_for(rest, width + stage->shift);
  best.stages.insert(best.stages.begin(), *stage);
  best.cost += stage_cost;
  return best;
}

Reciprocal reciprocal_of(const Integer& divisor, const circuit::Interval& range) {
  const int width = bits_for(range.lo, range.hi);
  Reciprocal best;
  std::optional<long> best_cost;
  for (int shift = bit_length(divisor) - 1, left = extra_shifts; left > 0; ++shift) {
    const Integer below = power_of_two(shift) / divisor;
    for (const Integer& factor : std::vector<Integer>{below, below + 1}) {
      const circuit::Interval offsets = exact_offsets(factor, shift, divisor, range);
      if (factor == 0 || offsets.lo > offsets.hi) continue;
      Reciprocal candidate{.factor = factor, .offset = roundest(offsets), .shift = shift};
      const Recipe recipe = recipe_for(factor, width);
      long cost = recipe.cost;
      if (candidate.offset != 0) {
        const int adder = width + bit_length(factor) - trailing_zeros(candidate.offset);
        cost += fill(candidate, recipe, offsets).value_or(adder);
      }
      if (best_cost && cost >= *best_cost) continue;
      best = candidate;
      best_cost = cost;
    }
    if (best_cost) --left;
  }
  return best;
}

}  // namespace stator::lowering
