#include "logic/theory/walk.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "logic/theory/linear.h"
#include "logic/theory/range.h"
#include "support/diagnostic.h"

namespace stator::theory {
namespace {

// Stops at quantifiers unless `enters_quantifiers`.
Terms arguments_first(Term root, bool enters_quantifiers) {
  Terms order;
  std::unordered_set<Term> seen{root};
  std::vector<std::pair<Term, std::size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    const Term term = stack.back().first;
    const std::size_t next = stack.back().second++;
    if (next == term.args().size() || (term.op() == Op::exists && !enters_quantifiers)) {
      order.push_back(term);
      stack.pop_back();
    } else if (seen.insert(term.args()[next]).second) {
      stack.emplace_back(term.args()[next], 0);
    }
  }
  return order;
}

// Bound variables are renamed where the substitution could replace or capture them.
Term substitute_under_quantifier(Term term, const Substitution& substitution) {
  Terms bound(term.args().begin(), term.args().end() - 1);
  Substitution renaming;
  for (Term& old : bound) {
    Dependence reads({old});
    const auto clashes = [&](const auto& pair) { return reads(pair.first) || reads(pair.second); };
    if (std::none_of(substitution.begin(), substitution.end(), clashes)) continue;
    const Term renamed = fresh_variable(old.sort(), old.range());
    renaming[old] = renamed;
    old = renamed;
  }
  return exists(bound, substitute(substitute(term.args().back(), renaming), substitution));
}

Term substitute_shared(Term term, const Substitution& substitution,
                       std::unordered_map<Term, Term>& done) {
  if (const auto found = substitution.find(term); found != substitution.end()) return found->second;
  if (term.args().empty()) return term;
  if (const auto found = done.find(term); found != done.end()) return found->second;
  if (term.op() == Op::exists) return done[term] = substitute_under_quantifier(term, substitution);
  Terms args;
  args.reserve(term.args().size());
  for (const Term arg : term.args()) args.push_back(substitute_shared(arg, substitution, done));
  return done[term] = with_args(term, args);
}

Term sum_with_args(Term term, const Terms& args) {
  Linear total;
  total.constant = term.value();
  for (std::size_t i = 0; i < args.size(); ++i) total.add(term.coefficients()[i], args[i]);
  return total.term();
}

}  // namespace

bool is_comparison(Term term) {
  return term.op() == Op::less_equal || term.op() == Op::less || term.op() == Op::equal;
}

bool is_nonlinear(Term term) {
  return term.op() == Op::product || term.op() == Op::quotient || term.op() == Op::square_root;
}

Terms subterms_of(Term term) { return arguments_first(term, true); }

Terms conjuncts_of(Term formula) {
  Terms result;
  std::unordered_set<Term> seen;
  Terms stack{formula};
  while (!stack.empty()) {
    const Term part = stack.back();
    stack.pop_back();
    if (part.is_true() || !seen.insert(part).second) continue;
    if (part.op() == Op::and_) {
      stack.insert(stack.end(), part.args().rbegin(), part.args().rend());
    } else if (part.op() == Op::not_ && part.args()[0].op() == Op::or_) {
      const Terms& options = part.args()[0].args();
      std::transform(options.rbegin(), options.rend(), std::back_inserter(stack), negation);
    } else {
      result.push_back(part);
    }
  }
  return result;
}

Term rewrite(Term term, const std::function<Term(Term)>& change) {
  std::unordered_map<Term, Term> done;
  for (const Term part : subterms_of(term)) {
    Terms args;
    for (const Term arg : part.args()) args.push_back(done.at(arg));
    done[part] = change(with_args(part, args));
  }
  return done.at(term);
}

Term fresh_variable(Sort sort, const Range& range) {
  static std::size_t count = 0;
  return variable("|" + std::to_string(count++), sort, range);
}

Term constant_of(Sort sort, const Rational& value) {
  return sort == Sort::boolean ? truth(value != 0) : number(value);
}

Term definition_of(Term term) {
  const Term zero = number(0);
  if (term.op() == Op::square_root) {
    const Term square = term * term;
    const Term radicand = max(term.args()[0], zero);
    return conjunction(
        {less_equal(square, radicand), less_equal(radicand, square + scaled(2, term))});
  }
  if (term.op() == Op::floor) {
    return conjunction({less_equal(term, term.args()[0]), less(term.args()[0], term + number(1))});
  }
  if (term.op() != Op::quotient && term.op() != Op::div) return truth(true);
  const Term divisor = term.op() == Op::div ? number(term.value()) : term.args()[1];
  const Term rest = term.args()[0] - term * divisor;
  return conjunction(
      {implies(less(zero, divisor), conjunction({less_equal(zero, rest), less(rest, divisor)})),
       implies(less(divisor, zero), conjunction({less_equal(rest, zero), less(divisor, rest)})),
       implies(equal(divisor, zero), equal(term, zero))});
}

Term expand_remainder(Term remainder) {
  const Term dividend = remainder.args()[0];
  return dividend - scaled(remainder.value(), div(dividend, remainder.value().get_num()));
}

Term with_args(Term term, const Terms& args) {
  if (args == term.args()) return term;
  // clang-format off
  switch (term.op()) {
    case Op::not_: return negation(args[0]);
    case Op::and_: return conjunction(args);
    case Op::or_: return disjunction(args);
    case Op::iff: return iff(args[0], args[1]);
    case Op::ite: return ite(args[0], args[1], args[2]);
    case Op::less_equal: return less_equal(args[0], args[1]);
    case Op::less: return less(args[0], args[1]);
    case Op::equal: return equal(args[0], args[1]);
    case Op::sum: return sum_with_args(term, args);
    case Op::product: return args[0] * args[1];
    case Op::floor: return floor(args[0]);
    case Op::div: return div(args[0], term.value().get_num());
    case Op::mod: return mod(args[0], term.value().get_num());
    case Op::min: return min(args[0], args[1]);
    case Op::max: return max(args[0], args[1]);
    case Op::abs: return abs(args[0]);
    case Op::quotient: return quotient(args[0], args[1]);
    case Op::square_root: return square_root(args[0]);
    case Op::exists: return exists(Terms(args.begin(), args.end() - 1), args.back());
    default: return term;
  }
  // clang-format on
}

Term substitute(Term term, const Substitution& substitution) {
  if (substitution.empty()) return term;
  std::unordered_map<Term, Term> done;
  return substitute_shared(term, substitution, done);
}

Terms variables_of(Term term) {
  Terms found;
  for (const Term part : arguments_first(term, false)) {
    if (part.op() == Op::variable) found.push_back(part);
    if (part.op() != Op::exists) continue;
    const auto body = part.args().end() - 1;
    for (const Term inner : variables_of(*body)) {
      if (std::find(part.args().begin(), body, inner) == body) found.push_back(inner);
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

Terms variables_in(const Terms& terms) {
  std::set<Term> all;
  for (const Term term : terms) {
    for (const Term variable : variables_of(term)) all.insert(variable);
  }
  return {all.begin(), all.end()};
}

Dependence::Dependence(const Terms& variables) {
  for (const Term variable : variables) known_[variable] = true;
}

bool Dependence::operator()(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  const bool reads = std::any_of(term.args().begin(), term.args().end(), std::ref(*this));
  return known_[term] = reads;
}

const Rational& Evaluator::operator()(Term term) {
  if (term.is_constant()) return term.value();
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  Rational value = compute(term);
  return known_.emplace(term, std::move(value)).first->second;
}

Rational Evaluator::compute(Term term) {
  const Terms& args = term.args();
  const auto at = [&](std::size_t i) -> const Rational& { return (*this)(args[i]); };
  const auto is_met = [&](Term formula) { return holds(formula); };
  const auto bit = [](bool value) { return Rational(value ? 1 : 0); };
  // clang-format off
  switch (term.op()) {
    case Op::variable: return lookup_(term);
    case Op::not_: return bit(at(0) == 0);
    case Op::and_: return bit(std::all_of(args.begin(), args.end(), is_met));
    case Op::or_: return bit(std::any_of(args.begin(), args.end(), is_met));
    case Op::iff: case Op::equal: return bit(at(0) == at(1));
    case Op::ite: return at(at(0) != 0 ? 1 : 2);
    case Op::less_equal: return bit(at(0) <= at(1));
    case Op::less: return bit(at(0) < at(1));
    case Op::product: return at(0) * at(1);
    case Op::floor: return floor_of(at(0));
    case Op::div: return floor_div(at(0).get_num(), term.value().get_num());
    case Op::mod: return floor_mod(at(0).get_num(), term.value().get_num());
    case Op::min: return std::min(at(0), at(1));
    case Op::max: return std::max(at(0), at(1));
    case Op::abs: return ::abs(at(0));
    case Op::quotient: return at(1) == 0 ? Integer() : floor_of(at(0) / at(1));
    case Op::square_root: return at(0) < 0 ? Integer() : Integer(sqrt(at(0).get_num()));
    default: break;
  }
  // clang-format on
  ensure(term.op() == Op::sum, "a quantifier has no value");
  Rational total = term.value();
  for (std::size_t i = 0; i < args.size(); ++i) total += term.coefficients()[i] * at(i);
  return total;
}

Evaluator evaluator_at(Assignment point) {
  return Evaluator([point = std::move(point)](Term variable) {
    const auto found = point.find(variable);
    return found == point.end() ? nearest_to_zero(variable.range()) : found->second;
  });
}

Rational evaluate(Term term, const Assignment& assignment) {
  Evaluator value([&](Term variable) {
    const auto found = assignment.find(variable);
    if (found == assignment.end()) ensure(false, "'" + variable.name() + "' has no value");
    return found->second;
  });
  return value(term);
}

}  // namespace stator::theory
