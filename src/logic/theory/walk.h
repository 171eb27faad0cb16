// Questions about the structure of terms, and their values.
#pragma once

#include <functional>
#include <unordered_map>

#include "logic/theory/term.h"

namespace stator::theory {

bool is_comparison(Term term);
bool is_nonlinear(Term term);  // at its root: a product, quotient or square root

// Each subterm once, arguments first.
Terms subterms_of(Term term);

// The free variables of several terms, in order of id.
Terms variables_in(const Terms& terms);

// The conjuncts of a formula, also through negated disjunctions.
Terms conjuncts_of(Term formula);

// Rebuilds `term` from the leaves up, passing each rebuilt subterm through `change`.
Term rewrite(Term term, const std::function<Term(Term)>& change);

// A variable that is distinct from all others.
Term fresh_variable(Sort sort, const Range& range = {});

// The constant of `sort` that has this value.
Term constant_of(Sort sort, const Rational& value);

// What pins down a floor, division or square root, by sums and products; true for other terms.
Term definition_of(Term term);

// `a mod d` as `a - d * (a div d)`.
Term expand_remainder(Term remainder);

// Tells which terms read any of some variables, and remembers the answers.
class Dependence {
 public:
  explicit Dependence(const Terms& variables);
  bool operator()(Term term);

 private:
  std::unordered_map<Term, bool> known_;
};

// The values of terms at one point, remembered.
class Evaluator {
 public:
  using Lookup = std::function<Rational(Term variable)>;
  explicit Evaluator(Lookup lookup) : lookup_(std::move(lookup)) {}

  const Rational& operator()(Term term);
  bool holds(Term formula) { return (*this)(formula) != 0; }

 private:
  Rational compute(Term term);

  Lookup lookup_;
  std::unordered_map<Term, Rational> known_;
};

// A variable that `point` leaves out has the value of its range that is nearest to 0.
Evaluator evaluator_at(Assignment point);

}  // namespace stator::theory
