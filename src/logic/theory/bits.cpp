// Bounded integers as bit-vectors. Each term is as wide as its range needs in two's complement, so
// arithmetic modulo that width is exact.
#include <algorithm>

#include "logic/theory/range.h"
#include "logic/theory/walk.h"
#include "logic/theory/z3.h"

namespace stator::theory {
namespace {

unsigned signed_width(Term term) {
  const Range& range = term.range();
  const Integer lo = floor_of(range.lo.value_or(0));
  return bits_for(lo < 0 ? lo : Integer(-1), std::max(ceil_of(range.hi.value_or(0)), Integer(0)));
}

Z3_ast bit_constant(const Rational& value, unsigned width) {
  const Integer bits = floor_mod(value.get_num(), power_of_two(static_cast<int>(width)));
  return Z3_mk_numeral(z3(), bits.get_str().c_str(), Z3_mk_bv_sort(z3(), width));
}

class BitEncoding {
 public:
  explicit BitEncoding(Z3Solver solver) : solver_(std::move(solver)) {}

  void add(Term formula) {
    for (pending_ = {formula}; !pending_.empty();) {
      const Term next = pending_.back();
      pending_.pop_back();
      Z3_solver_assert(z3(), solver_.get(), bits(next));
    }
  }

  Rational value(const Z3Model& model, Term variable) {
    Rational raw = z3_value(model, bits(variable));
    if (variable.sort() == Sort::boolean) return raw;
    const Integer modulus = power_of_two(static_cast<int>(signed_width(variable)));
    return 2 * raw >= modulus ? Rational(raw - modulus) : raw;
  }

 private:
  Z3_ast bits(Term term) {
    if (const auto found = done_.find(term); found != done_.end()) return found->second;
    Z3_ast made = term.sort() == Sort::boolean ? encode_formula(term) : encode_number(term);
    return done_[term] = made;
  }

  Z3_ast resized(Term term, unsigned width) {
    const unsigned own = signed_width(term);
    if (own >= width) return Z3_mk_extract(z3(), width - 1, 0, bits(term));
    if (own == 1 || !is_nonnegative(term.range())) {
      return Z3_mk_sign_ext(z3(), width - own, bits(term));
    }
    return Z3_mk_zero_ext(z3(), width - own + 1, Z3_mk_extract(z3(), own - 2, 0, bits(term)));
  }

  Z3_ast encode_formula(Term term) {
    Z3_context c = z3();
    if (term.is_constant()) return term.is_true() ? Z3_mk_true(c) : Z3_mk_false(c);
    if (term.op() == Op::variable) return Z3_mk_fresh_const(c, "b", Z3_mk_bool_sort(c));
    if (is_comparison(term)) {
      const unsigned width = std::max(signed_width(term.args()[0]), signed_width(term.args()[1]));
      Z3_ast left = resized(term.args()[0], width);
      Z3_ast right = resized(term.args()[1], width);
      return term.op() == Op::equal ? Z3_mk_eq(c, left, right) : Z3_mk_bvsle(c, left, right);
    }
    std::vector<Z3_ast> a;
    for (const Term arg : term.args()) a.push_back(bits(arg));
    if (term.op() == Op::not_) return Z3_mk_not(c, a[0]);
    if (term.op() == Op::and_) return Z3_mk_and(c, a.size(), a.data());
    if (term.op() == Op::or_) return Z3_mk_or(c, a.size(), a.data());
    return term.op() == Op::iff ? Z3_mk_eq(c, a[0], a[1]) : Z3_mk_ite(c, a[0], a[1], a[2]);
  }

  Z3_ast choose(Term condition, Term then, Term otherwise, unsigned width) {
    Z3_ast select = bits(condition);
    Z3_ast first = resized(then, width);
    return Z3_mk_ite(z3(), select, first, resized(otherwise, width));
  }

  Z3_ast encode_sum(Term term, unsigned width) {
    Z3_ast total = bit_constant(term.value(), width);
    for (std::size_t i = 0; i < term.args().size(); ++i) {
      const Rational& weight = term.coefficients()[i];
      Z3_ast part = resized(term.args()[i], width);
      part = Z3_mk_bvmul(z3(), bit_constant(::abs(weight), width), part);
      total = weight > 0 ? Z3_mk_bvadd(z3(), total, part) : Z3_mk_bvsub(z3(), total, part);
    }
    return total;
  }

  Z3_ast encode_leaf(Term term, unsigned width) {
    Z3_context c = z3();
    Z3_ast leaf = Z3_mk_fresh_const(c, "v", Z3_mk_bv_sort(c, width));
    Z3_ast lo = bit_constant(term.range().lo.value_or(0), width);
    Z3_ast hi = bit_constant(term.range().hi.value_or(0), width);
    Z3_solver_assert(c, solver_.get(), Z3_mk_bvsle(c, lo, leaf));
    Z3_solver_assert(c, solver_.get(), Z3_mk_bvsle(c, leaf, hi));
    pending_.push_back(definition_of(term));
    return leaf;
  }

  Z3_ast encode_number(Term term) {
    const unsigned width = signed_width(term);
    const Terms& a = term.args();
    // clang-format off
    switch (term.op()) {
      case Op::constant: return bit_constant(term.value(), width);
      case Op::sum: return encode_sum(term, width);
      case Op::mod: return resized(expand_remainder(term), width);
      case Op::ite: return choose(a[0], a[1], a[2], width);
      case Op::min: return choose(less_equal(a[0], a[1]), a[0], a[1], width);
      case Op::max: return choose(less_equal(a[0], a[1]), a[1], a[0], width);
      case Op::abs: return choose(less(a[0], number(0)), -a[0], a[0], width);
      case Op::product: break;
      default: return encode_leaf(term, width);
    }
    // clang-format on
    Z3_ast first = resized(a[0], width);
    return Z3_mk_bvmul(z3(), first, resized(a[1], width));
  }

  Z3Solver solver_;
  Terms pending_;
  std::unordered_map<Term, Z3_ast> done_;
};

}  // namespace

Decision decide_by_bits(Term formula, unsigned effort) {
  const Terms variables = variables_of(formula);
  const auto is_finite = [](Term v) { return v.sort() != Sort::real && is_bounded(v.range()); };
  if (!std::all_of(variables.begin(), variables.end(), is_finite)) return {};
  const Z3Solver solver = tactic_solver("qfbv", effort);
  BitEncoding encoding(solver);
  encoding.add(formula);
  const Z3_lbool answer = Z3_solver_check(z3(), solver.get());
  if (answer == Z3_L_UNDEF) return {};
  Decision decision{.satisfiable = answer == Z3_L_TRUE};
  if (answer == Z3_L_FALSE) return decision;
  const Z3Model model = own_model(Z3_solver_get_model(z3(), solver.get()));
  for (const Term variable : variables) decision.model[variable] = encoding.value(model, variable);
  return decision;
}

}  // namespace stator::theory
