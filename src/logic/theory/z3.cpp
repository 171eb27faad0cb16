#include "logic/theory/z3.h"

#include <algorithm>
#include <unordered_set>

#include "logic/theory/walk.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

void throw_z3_error(Z3_context context, Z3_error_code code) {
  const std::string message = Z3_get_error_msg(context, code);
  if (code == Z3_MEMOUT_FAIL || message.find("memory") != std::string::npos) throw std::bad_alloc();
  throw Error(Status::failure, "internal error: Z3 failed: " + message);
}

Z3_sort z3_sort(Sort sort) {
  if (sort == Sort::boolean) return Z3_mk_bool_sort(z3());
  return sort == Sort::integer ? Z3_mk_int_sort(z3()) : Z3_mk_real_sort(z3());
}

Z3_ast z3_number(const Rational& value, Sort sort) {
  if (is_integer(value) && value.get_num().fits_slong_p()) {
    return Z3_mk_int64(z3(), value.get_num().get_si(), z3_sort(sort));
  }
  return Z3_mk_numeral(z3(), value.get_str().c_str(), z3_sort(sort));
}

}  // namespace

Z3_context z3() {
  static Z3_context context = [] {
    Z3_global_param_set("warning", "false");
    Z3_global_param_set("model.compact", "false");
    Z3_config config = Z3_mk_config();
    Z3_context made = Z3_mk_context(config);
    Z3_del_config(config);
    Z3_set_error_handler(made, throw_z3_error);
    return made;
  }();
  return context;
}

void set_option(const Z3Solver& solver, const char* name, unsigned value) {
  Z3_params params = Z3_mk_params(z3());
  Z3_params_inc_ref(z3(), params);
  Z3_params_set_uint(z3(), params, Z3_mk_string_symbol(z3(), name), value);
  // Z3 would otherwise take over the interrupt signal during each check.
  Z3_params_set_bool(z3(), params, Z3_mk_string_symbol(z3(), "ctrl_c"), false);
  Z3_solver_set_params(z3(), solver.get(), params);
  Z3_params_dec_ref(z3(), params);
}

Z3Solver own_solver(Z3_solver solver, unsigned effort) {
  Z3_solver_inc_ref(z3(), solver);
  Z3Solver owned(solver, [](Z3_solver old) { Z3_solver_dec_ref(z3(), old); });
  set_option(owned, "rlimit", effort);
  return owned;
}

// On many small queries the older simplex without relevancy takes about half the time.
Z3Solver linear_solver(unsigned effort) {
  Z3Solver solver = own_solver(Z3_mk_simple_solver(z3()), effort);
  set_option(solver, "arith.solver", 2);
  set_option(solver, "relevancy", 0);
  return solver;
}

Z3Solver tactic_solver(const char* tactic, unsigned effort) {
  Z3_tactic made = Z3_mk_tactic(z3(), tactic);
  Z3_tactic_inc_ref(z3(), made);
  Z3Solver solver = own_solver(Z3_mk_solver_from_tactic(z3(), made), effort);
  Z3_tactic_dec_ref(z3(), made);
  return solver;
}

Z3Model own_model(Z3_model model) {
  Z3_model_inc_ref(z3(), model);
  return {model, [](Z3_model old) { Z3_model_dec_ref(z3(), old); }};
}

Rational z3_value(const Z3Model& model, Z3_ast expression) {
  Z3_ast value = nullptr;
  ensure(Z3_model_eval(z3(), model.get(), expression, true, &value), "Z3 gave no value");
  if (const Z3_lbool bit = Z3_get_bool_value(z3(), value); bit != Z3_L_UNDEF) {
    return bit == Z3_L_TRUE ? 1 : 0;
  }
  if (!Z3_is_numeral_ast(z3(), value)) {
    throw Error(Status::unknown, "a product of reals calls for an irrational value");
  }
  return Rational(Z3_get_numeral_string(z3(), value));
}

bool Encoding::is_leaf(Term term) const {
  if (term.op() == Op::product) return products_ == Products::opaque;
  return term.op() == Op::variable || term.op() == Op::div || term.op() == Op::floor ||
         is_nonlinear(term);
}

std::vector<Z3_ast> Encoding::assertions(Term formula) {
  std::unordered_set<Term> seen;
  Terms introduced;
  std::vector<Z3_ast> result = background(formula, seen, introduced);
  result.push_back((*this)(formula));
  return result;
}

std::vector<Z3_ast> Encoding::background(Term term, std::unordered_set<Term>& seen,
                                         Terms& introduced) {
  std::vector<Z3_ast> facts;
  for (Terms pending{term}; !pending.empty();) {
    const Term part = pending.back();
    pending.pop_back();
    if (part.is_constant() || !seen.insert(part).second) continue;
    introduced.push_back(part);
    pending.insert(pending.end(), part.args().begin(), part.args().end());
    if (part.op() == Op::mod) pending.push_back(expand_remainder(part));
    if (!is_leaf(part) || part.sort() == Sort::boolean) continue;
    const Range& range = part.range();
    if (range.lo) facts.push_back(Z3_mk_ge(z3(), (*this)(part), z3_number(*range.lo, part.sort())));
    if (range.hi) facts.push_back(Z3_mk_le(z3(), (*this)(part), z3_number(*range.hi, part.sort())));
    if (const Term meaning = definition_of(part); !meaning.is_true()) {
      facts.push_back((*this)(meaning));
      pending.push_back(meaning);
    }
  }
  return facts;
}

Z3_ast Encoding::operator()(Term term) {
  if (const auto found = done_.find(term); found != done_.end()) return found->second;
  Z3_ast made = encode(term);
  return done_[term] = made;
}

Z3_ast Encoding::encode_as(Sort sort, Term term) {
  if (sort != Sort::real || term.sort() != Sort::integer) return (*this)(term);
  return term.is_constant() ? z3_number(term.value(), sort) : Z3_mk_int2real(z3(), (*this)(term));
}

Z3_ast Encoding::encode_sum(Term term) {
  std::vector<Z3_ast> parts;
  for (std::size_t i = 0; i < term.args().size(); ++i) {
    const Rational& weight = term.coefficients()[i];
    Z3_ast factors[] = {z3_number(weight, term.sort()), encode_as(term.sort(), term.args()[i])};
    parts.push_back(weight == 1 ? factors[1] : Z3_mk_mul(z3(), 2, factors));
  }
  if (term.value() != 0) parts.push_back(z3_number(term.value(), term.sort()));
  return parts.size() == 1 ? parts[0] : Z3_mk_add(z3(), parts.size(), parts.data());
}

Z3_ast Encoding::encode(Term term) {
  Z3_context c = z3();
  if (is_leaf(term)) {
    return Z3_mk_const(c, Z3_mk_int_symbol(c, static_cast<int>(term.id())), z3_sort(term.sort()));
  }
  if (term.is_true()) return Z3_mk_true(c);
  if (term.is_false()) return Z3_mk_false(c);
  if (term.is_constant()) return z3_number(term.value(), term.sort());
  if (term.op() == Op::sum) return encode_sum(term);
  if (term.op() == Op::mod) return (*this)(expand_remainder(term));
  const auto is_real = [](Term arg) { return arg.sort() == Sort::real; };
  const Sort sort =
      std::any_of(term.args().begin(), term.args().end(), is_real) ? Sort::real : Sort::integer;
  std::vector<Z3_ast> a;
  for (const Term arg : term.args()) a.push_back(encode_as(sort, arg));
  // clang-format off
  switch (term.op()) {
    case Op::not_: return Z3_mk_not(c, a[0]);
    case Op::and_: return Z3_mk_and(c, a.size(), a.data());
    case Op::or_: return Z3_mk_or(c, a.size(), a.data());
    case Op::iff: case Op::equal: return Z3_mk_eq(c, a[0], a[1]);
    case Op::ite: return Z3_mk_ite(c, a[0], a[1], a[2]);
    case Op::less_equal: return Z3_mk_le(c, a[0], a[1]);
    case Op::less: return Z3_mk_lt(c, a[0], a[1]);
    case Op::product: return Z3_mk_mul(c, 2, a.data());
    case Op::min: return Z3_mk_ite(c, Z3_mk_le(c, a[0], a[1]), a[0], a[1]);
    case Op::max: return Z3_mk_ite(c, Z3_mk_le(c, a[0], a[1]), a[1], a[0]);
    case Op::abs:
      return Z3_mk_ite(c, Z3_mk_ge(c, a[0], z3_number(0, sort)), a[0], Z3_mk_unary_minus(c, a[0]));
    default: throw Error(Status::failure, "internal error: a quantifier reached the solver");
  }
  // clang-format on
}

Decision decide_by_polynomials(Term formula, unsigned effort) {
  Encoding encoding(Encoding::Products::exact);
  const Terms variables = variables_of(formula);
  const Terms parts = subterms_of(formula);
  const bool has_products = std::any_of(parts.begin(), parts.end(), is_nonlinear);
  const auto is_whole = [](Term part) {
    return part.sort() == Sort::integer && !part.is_constant();
  };
  // The tactics named after the logics switch methods by the clock, so they are not used.
  const bool has_integers = std::any_of(parts.begin(), parts.end(), is_whole);
  const Z3Solver solver = has_integers || !has_products
                              ? own_solver(Z3_mk_simple_solver(z3()), effort)
                              : tactic_solver("qfnra-nlsat", effort);
  for (Z3_ast fact : encoding.assertions(formula)) Z3_solver_assert(z3(), solver.get(), fact);
  const Z3_lbool answer = Z3_solver_check(z3(), solver.get());
  if (answer == Z3_L_UNDEF) return {};
  Decision decision{.satisfiable = answer == Z3_L_TRUE};
  if (answer == Z3_L_FALSE) return decision;
  const Z3Model model = own_model(Z3_solver_get_model(z3(), solver.get()));
  try {
    for (const Term variable : variables) {
      decision.model[variable] = z3_value(model, encoding(variable));
    }
  } catch (const Error& error) {
    if (error.status() != Status::unknown) throw;
    decision.is_irrational = true;
    return decision;
  }
  return evaluate(formula, decision.model) != 0 ? decision : Decision();
}

}  // namespace stator::theory
