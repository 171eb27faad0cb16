#include "backend/lowering/factoring.h"

#include <algorithm>
#include <optional>

#include "backend/lowering/ranges.h"
#include "logic/theory/linear.h"

namespace stator::lowering {
namespace {

using theory::number;
using theory::Op;
using theory::Term;

// How far along a chain of cases an arm looks for another of its shape.
constexpr int most_skipped_cases = 8;

int width_of(Term term) {
  const circuit::Interval range = plain_range(term);
  return bits_for(range.lo, range.hi);
}

// The arms `a` and `b` of one condition, as one term.
class Factoring {
 public:
  Factoring(Term condition, Readers& readers) : condition_(condition), readers_(readers) {}

  // Nothing if that saves no operation.
  std::optional<Term> shared(Term a, Term b) {
    if (a == b) return a;
    if (const auto one = shared_idle_bound(a, b)) return one;
    if (const auto one =
            Factoring(theory::negation(condition_), readers_).shared_idle_bound(b, a)) {
      return one;
    }
    if (a.op() == Op::sum || b.op() == Op::sum) return shared_sum(a, b);
    if (a.op() != b.op() || readers_.is_shared(a) || readers_.is_shared(b)) return std::nullopt;
    switch (a.op()) {
      case Op::ite: return shared_choice(a, b);
      case Op::min:
      case Op::max:
      case Op::product: return shared_symmetric(a, b);
      case Op::div:
      case Op::mod:
        if (a.value() != b.value() || mpz_popcount(a.value().get_num_mpz_t()) == 1) break;
        return shared_operation(a, b.args());
      case Op::abs:
      case Op::quotient:
      case Op::square_root: return shared_operation(a, b.args());
      default: break;
    }
    return std::nullopt;
  }

 private:
  Term either(Term a, Term b) {
    const std::optional<Term> one = shared(a, b);
    return one ? *one : theory::ite(condition_, a, b);
  }

  // The operation now has to wait for the condition, so that must not be much later than it was.
  std::optional<Term> shared_operation(Term a, const theory::Terms& others) {
    if (readers_.depth(condition_) > readers_.depth(a)) return std::nullopt;
    theory::Terms args;
    for (std::size_t i = 0; i < others.size(); ++i) args.push_back(either(a.args()[i], others[i]));
    return theory::with_args(a, args);
  }

  // A comparator is worth one mux, and a multiplier two.
  std::optional<Term> shared_symmetric(Term a, Term b) {
    theory::Terms others = b.args();
    if (a.args()[0] == others[1] || a.args()[1] == others[0]) std::swap(others[0], others[1]);
    const bool has_common = a.args()[0] == others[0] || a.args()[1] == others[1];
    if (!has_common && a.op() != Op::product) return std::nullopt;
    return shared_operation(a, others);
  }

  // Beside min(u, v), an arm that is never above u anyway can share the bound.
  std::optional<Term> shared_idle_bound(Term bounded, Term arm) {
    if ((bounded.op() != Op::min && bounded.op() != Op::max) || readers_.is_shared(bounded)) {
      return std::nullopt;
    }
    for (const int side : {0, 1}) {
      const Term bound = bounded.args()[side], rest = bounded.args()[1 - side];
      if (bound.is_constant() || theory::with_args(bounded, {bound, arm}) != arm) continue;
      if (readers_.depth(condition_) > readers_.depth(bounded)) break;
      const bool joins_table = arm.is_constant() && rest.op() == Op::ite;
      const auto one =
          joins_table ? std::optional(theory::ite(condition_, rest, arm)) : shared(rest, arm);
      if (one) return theory::with_args(bounded, {bound, *one});
    }
    return std::nullopt;
  }

  std::optional<Term> shared_choice(Term a, Term b) {
    if (a.args()[0] != b.args()[0]) return std::nullopt;
    const auto then = shared(a.args()[1], b.args()[1]);
    const auto otherwise = shared(a.args()[2], b.args()[2]);
    if (!then && !otherwise) return std::nullopt;
    return theory::ite(a.args()[0],
                       then.value_or(theory::ite(condition_, a.args()[1], b.args()[1])),
                       otherwise.value_or(theory::ite(condition_, a.args()[2], b.args()[2])));
  }

  // c ? x + 1 : x is x + c, and c ? x + a : x + b takes one adder instead of two.
  std::optional<Term> shared_sum(Term a, Term b) {
    for (const Term arm : {a, b}) {
      if (arm.op() == Op::sum && readers_.is_shared(arm)) return std::nullopt;
    }
    theory::Linear common;
    const theory::Linear other(b);
    for (const auto& [atom, weight] : theory::Linear(a).parts) {
      if (other.weight(atom) == weight) common.add(weight, atom);
    }
    if (common.parts.empty()) return std::nullopt;
    const Term then = a - common.term(), otherwise = b - common.term();
    const Term rest = either(then, otherwise);
    const bool saves_adder = then != number(0) && otherwise != number(0);
    if (!saves_adder && 2 * width_of(rest) > std::max(width_of(a), width_of(b)))
      return std::nullopt;
    return common.term() + rest;
  }

  Term condition_;
  Readers& readers_;
};

// `condition ? arm : chain`, with the arm factored into the chain or into what follows its cases.
std::optional<Term> factor_into(Term condition, Term arm, Term chain, Readers& readers, int skips) {
  if (const auto one = Factoring(condition, readers).shared(arm, chain)) return one;
  if (skips == 0 || chain.op() != Op::ite || readers.is_shared(chain) || arm.args().empty()) {
    return std::nullopt;
  }
  for (const int side : {2, 1}) {
    const auto rest =
        factor_into(condition, arm, chain.args()[side], readers, side == 2 ? skips - 1 : 0);
    if (!rest) continue;
    const Term skipped = side == 2 ? chain.args()[0] : theory::negation(chain.args()[0]);
    return theory::ite(theory::conjunction({theory::negation(condition), skipped}),
                       chain.args()[3 - side], *rest);
  }
  return std::nullopt;
}

}  // namespace

Term factor_choice(Term choice, Readers& readers) {
  const theory::Terms& args = choice.args();
  const int skips = readers.depth(args[0]) == 0 ? most_skipped_cases : 0;
  return factor_into(args[0], args[1], args[2], readers, skips).value_or(choice);
}

}  // namespace stator::lowering
