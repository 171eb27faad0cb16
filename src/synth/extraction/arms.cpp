#include "synth/extraction/arms.h"

namespace stator::extraction {
namespace {

using theory::number;
using theory::Term;

constexpr std::size_t most_arms_of_a_number = 4;

Arms bitwise(Term output, timed::Encoding& encoding) {
  Arms result{.otherwise = number(timed::offset_of(output)), .is_sum = true};
  for (const int variable : encoding.bits(output)) {
    const int bit = encoding[variable].bit;
    result.arms.push_back({{bdd_ithvar(variable), bdd_nithvar(variable)},
                           number(power_of_two(bit)),
                           output.name() + "_bit_" + std::to_string(bit)});
  }
  return result;
}

}  // namespace

Term Arms::value(const theory::Terms& signals) const {
  Term result = otherwise;
  for (std::size_t i = arms.size(); i-- > 0;) {
    result = is_sum ? result + ite(signals[i], arms[i].value, number(0))
                    : ite(signals[i], arms[i].value, result);
  }
  return result;
}

Arms arms_of(Term output, const bdd& steps, timed::Encoding& encoding) {
  if (output.sort() == theory::Sort::boolean) {
    const bdd holds = encoding.formula(output);
    return {{{{holds, !holds}, theory::truth(true), output.name()}}, theory::truth(false)};
  }
  const auto named = encoding.arena().enumerations.find(output);
  const bool is_named = named != encoding.arena().enumerations.end();
  std::vector<std::pair<Term, std::string>> options;
  const arena::Register* stored = encoding.arena().previous_of(output);
  if (stored != nullptr && encoding.has_bits(stored->value)) {
    options.emplace_back(stored->value, "stays");
    if (!is_named) {
      options.emplace_back(stored->value + number(1), "rises");
      options.emplace_back(stored->value - number(1), "falls");
    }
  }
  for (const Integer& value : arena::values_of(output)) {
    options.emplace_back(number(value),
                         "to_" + (is_named ? named->second[value.get_ui()] : value.get_str()));
  }
  Arms result;
  bdd uncovered = bddtrue, taken = bddfalse;
  for (const auto& [value, name] : options) {
    const bdd fits = encoding.formula(equal(output, value));
    if (!dd::intersects(steps, uncovered & fits)) continue;
    if (!result.otherwise) {
      result.otherwise = value;
    } else {
      result.arms.push_back(
          {{uncovered & fits, (!fits) - taken}, value, output.name() + "_" + name});
      taken |= uncovered & fits;
    }
    uncovered -= fits;
  }
  if (!result.otherwise) result.otherwise = options.back().first;
  result.stays_in_type = is_named;
  return is_named || result.arms.size() < most_arms_of_a_number ? result
                                                                : bitwise(output, encoding);
}

}  // namespace stator::extraction
