#include "logic/projection/polynomial.h"

#include "logic/theory/range.h"
#include "logic/theory/walk.h"

namespace stator::projection {
namespace {

void add_monomial(Polynomial& polynomial, std::size_t degree, Term coefficient) {
  if (polynomial.size() <= degree) polynomial.resize(degree + 1, number(0));
  polynomial[degree] = polynomial[degree] + coefficient;
}

Polynomial combined(Term term, const std::vector<Polynomial>& parts) {
  Polynomial result{number(term.value())};
  for (std::size_t i = 0; term.op() == Op::sum && i < parts.size(); ++i) {
    for (std::size_t d = 0; d < parts[i].size(); ++d) {
      add_monomial(result, d, scaled(term.coefficients()[i], parts[i][d]));
    }
  }
  for (std::size_t i = 0; term.op() == Op::product && i < parts[0].size(); ++i) {
    for (std::size_t j = 0; j < parts[1].size(); ++j) {
      add_monomial(result, i + j, parts[0][i] * parts[1][j]);
    }
  }
  while (result.size() > 1 && result.back() == number(0)) result.pop_back();
  return result;
}

Trend reversed(Trend trend) {
  if (trend == Trend::rising) return Trend::falling;
  return trend == Trend::falling ? Trend::rising : trend;
}

Trend joint(Trend a, Trend b) {
  if (a == Trend::steady || a == b) return b;
  return b == Trend::steady ? a : Trend::unknown;
}

Trend weighted(Trend trend, const Range& weight) {
  if (trend == Trend::steady || is_nonnegative(weight)) return trend;
  return is_nonpositive(weight) ? reversed(trend) : Trend::unknown;
}

Trend trend_from(Term term, const std::vector<Trend>& args) {
  Trend total = Trend::steady;
  for (std::size_t i = 0; i < args.size(); ++i) {
    const bool is_negative = term.op() == Op::sum && term.coefficients()[i] < 0;
    total = joint(total, is_negative ? reversed(args[i]) : args[i]);
  }
  if (total == Trend::steady) return total;
  const Terms& a = term.args();
  // clang-format off
  switch (term.op()) {
    case Op::not_: case Op::less_equal: case Op::less: return reversed(total);
    case Op::iff: case Op::equal: case Op::mod: case Op::abs: return Trend::unknown;
    case Op::ite: return args[0] == Trend::steady ? total : Trend::unknown;
    case Op::quotient: return args[1] == Trend::steady ? weighted(total, a[1].range()) : Trend::unknown;
    case Op::product: return joint(weighted(args[0], a[1].range()), weighted(args[1], a[0].range()));
    default: return total;
  }
  // clang-format on
}

}  // namespace

std::optional<Polynomial> polynomial_in(Term variable, Term term) {
  Dependence reads({variable});
  std::unordered_map<Term, Polynomial> done{{variable, {number(0), number(1)}}};
  const auto of = [&](Term part) { return reads(part) ? done.at(part) : Polynomial{part}; };
  for (const Term part : subterms_of(term)) {
    if (part == variable || !reads(part)) continue;
    if (part.op() != Op::sum && part.op() != Op::product) return std::nullopt;
    std::vector<Polynomial> parts;
    for (const Term arg : part.args()) parts.push_back(of(arg));
    done[part] = combined(part, parts);
  }
  return of(term);
}

Trend trend_in(Term variable, Term term) {
  std::unordered_map<Term, Trend> done;
  for (const Term part : subterms_of(term)) {
    std::vector<Trend> args;
    for (const Term arg : part.args()) args.push_back(done.at(arg));
    done[part] = part == variable ? Trend::rising : trend_from(part, args);
  }
  return done.at(term);
}

}  // namespace stator::projection
