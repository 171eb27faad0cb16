#include "logic/theory/linear.h"

#include <algorithm>

#include "logic/theory/node.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::theory {

void Linear::add(const Rational& factor, Term term) {
  ensure(term.sort() != Sort::boolean, "a formula is used as a number");
  if (factor == 0) return;
  if (term.is_constant() || term.op() == Op::sum) {
    constant += factor * term.value();
    for (std::size_t i = 0; i < term.args().size(); ++i) {
      add(factor * term.coefficients()[i], term.args()[i]);
    }
    return;
  }
  const auto [entry, is_new] = parts.try_emplace(term, factor);
  if (!is_new && (entry->second += factor) == 0) parts.erase(entry);
}

void Linear::add(const Rational& factor, const Linear& other) {
  constant += factor * other.constant;
  for (const auto& [part, weight] : other.parts) add(factor * weight, part);
}

void Linear::scale(const Rational& factor) {
  if (factor == 1) return;
  constant *= factor;
  for (auto& [part, weight] : parts) weight *= factor;
}

Rational Linear::weight(Term part) const {
  const auto found = parts.find(part);
  return found == parts.end() ? Rational(0) : found->second;
}

Rational Linear::take(Term part) {
  Rational result = weight(part);
  parts.erase(part);
  return result;
}

Term Linear::term() const {
  if (parts.empty()) return number(constant);
  if (parts.size() == 1 && constant == 0 && parts.begin()->second == 1) return parts.begin()->first;
  const bool is_whole = has_integer_parts() && denominator() == 1;
  TermNode node{.op = Op::sum, .sort = is_whole ? Sort::integer : Sort::real, .value = constant};
  node.coefficients.reserve(parts.size());
  for (const auto& [part, weight] : parts) {
    node.args.push_back(part);
    node.coefficients.push_back(weight);
  }
  return intern(std::move(node));
}

Range Linear::range() const {
  Range total{constant, constant};
  for (const auto& [part, weight] : parts) add_scaled(total, weight, part.range());
  return total;
}

bool Linear::has_integer_parts() const {
  return std::all_of(parts.begin(), parts.end(),
                     [](const auto& entry) { return entry.first.sort() == Sort::integer; });
}

Rational Linear::content() const {
  Integer above = 0;
  Integer below = 1;
  for (const auto& [part, weight] : parts) {
    above = gcd(above, weight.get_num());
    below = lcm(below, weight.get_den());
  }
  return ratio(above, below);
}

Integer Linear::denominator() const {
  Integer result = constant.get_den();
  for (const auto& [part, weight] : parts) result = lcm(result, weight.get_den());
  return result;
}

Linear difference(Term a, Term b) {
  Linear result(a);
  result.add(-1, b);
  return result;
}

}  // namespace stator::theory
