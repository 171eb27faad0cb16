// A number term as a weighted sum of terms that are neither sums nor constants.
#pragma once

#include "logic/theory/term.h"

namespace stator::theory {

struct Linear {
  std::map<Term, Rational> parts;  // no weight is 0
  Rational constant;

  Linear() = default;
  explicit Linear(Term term) { add(1, term); }

  void add(const Rational& factor, Term term);
  void add(const Rational& factor, const Linear& other);
  void scale(const Rational& factor);  // by anything but 0
  Rational weight(Term part) const;
  Rational take(Term part);  // removes the part and returns its weight

  Term term() const;
  Range range() const;
  bool has_integer_parts() const;
  // The positive number that divides the weights into coprime integers; 0 if there are none.
  Rational content() const;
  // The least positive integer that makes the weights and the constant integers.
  Integer denominator() const;
};

Linear difference(Term a, Term b);

}  // namespace stator::theory
