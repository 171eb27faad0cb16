// Terms and formulas of arithmetic within one step. They are interned, so equal structure is equal
// identity, and the constructors normalise lightly: constants fold, sums are flat with like terms
// collected, and a comparison that the bounds of its variables decide is a constant.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/number.h"

namespace stator::theory {

enum class Sort { boolean, integer, real };  // an integer may stand wherever a real may

// clang-format off
enum class Op {
  constant,     // value(); truth is 0 or 1
  variable,     // name(), sort() and range() together are its identity
  not_, and_, or_, iff,
  ite,          // of any sort
  less_equal, less, equal,  // args()[0] against args()[1], which are numbers
  sum,          // value() + the sum of coefficients()[i] * args()[i]
  product,      // of two terms, neither of them constant
  floor,        // the greatest integer at or below a real term
  div, mod,     // of an integer term by the positive integer value(), rounding down
  min, max,     // of two terms
  abs,
  quotient,     // floor(args()[0] / args()[1]) over integers, and 0 if the divisor is 0
  square_root,  // rounded down, and 0 below 0
  exists,       // the body is the last argument, and the bound variables come before it
};
// clang-format on

// Ends included; a missing end is infinite.
struct Range {
  std::optional<Rational> lo, hi;
};

struct TermNode;

class Term {
 public:
  Term() = default;  // null
  explicit Term(const TermNode* node) : node_(node) {}
  explicit operator bool() const { return node_ != nullptr; }

  Op op() const;
  Sort sort() const;
  const std::vector<Term>& args() const;
  const std::vector<Rational>& coefficients() const;
  const Rational& value() const;
  const std::string& name() const;
  const Range& range() const;  // holds every value that the bounds of the variables permit
  std::size_t id() const;      // in order of creation, which makes every order deterministic

  bool is_constant() const { return op() == Op::constant; }
  bool is_true() const;
  bool is_false() const;

  bool operator==(const Term& other) const = default;
  bool operator<(const Term& other) const { return id() < other.id(); }

 private:
  const TermNode* node_ = nullptr;
};

using Terms = std::vector<Term>;
using Substitution = std::map<Term, Term>;
using Assignment = std::map<Term, Rational>;  // of variables

Term truth(bool value);
Term number(const Rational& value);
// The variable takes only values in `range`: every query and every rewrite assumes so.
Term variable(const std::string& name, Sort sort, const Range& range = {});

Term negation(Term a);
Term conjunction(const Terms& parts);
Term disjunction(const Terms& parts);
Term implies(Term a, Term b);
Term iff(Term a, Term b);
Term ite(Term condition, Term then, Term otherwise);
Term exists(const Terms& variables, Term body);
Term forall(const Terms& variables, Term body);

Term less_equal(Term a, Term b);
Term less(Term a, Term b);
Term equal(Term a, Term b);  // of numbers or of formulas

Term sum(const Terms& parts);
Term operator+(Term a, Term b);
Term operator-(Term a, Term b);
Term operator-(Term a);
Term operator*(Term a, Term b);
Term scaled(const Rational& factor, Term a);
Term floor(Term a);
Term div(Term a, const Integer& divisor);  // floor(a / divisor), for a real term too
Term mod(Term a, const Integer& divisor);  // a - divisor * div(a, divisor)
Term min(Term a, Term b);
Term max(Term a, Term b);
Term abs(Term a);
Term quotient(Term dividend, Term divisor);
Term square_root(Term a);

// The same operation over other arguments.
Term with_args(Term term, const Terms& args);
// Replaces whole subterms, usually variables, all at once.
Term substitute(Term term, const Substitution& substitution);
// The free variables, in order of id.
Terms variables_of(Term term);
// `assignment` must cover the variables, and there must be no quantifier.
Rational evaluate(Term term, const Assignment& assignment);
// One line in the syntax of .ltlt, cut short with "..." after `limit` characters.
std::string to_text(Term term, std::size_t limit = 400);

}  // namespace stator::theory

template <>
struct std::hash<stator::theory::Term> {
  std::size_t operator()(stator::theory::Term term) const { return term.id(); }
};
