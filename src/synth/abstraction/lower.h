// From the expressions of a specification to terms of the theory.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "frontend/spec/spec.h"
#include "logic/theory/term.h"

namespace stator::abstraction {

// A variable that holds the value that `next` had one step ago.
struct Memory {
  theory::Term variable;
  theory::Term next;  // may read other memory
  Rational initial;
};

// Each variable of the specification becomes a variable of the theory, which for a fixed-point
// type is the integer value * scale. Each distinct `prev` becomes a Memory.
class Lowering {
 public:
  explicit Lowering(const spec::Spec& spec);

  const spec::Spec& spec() const { return *spec_; }
  const theory::Terms& variables() const { return variables_; }  // as Spec::variables

  // For an expression with no temporal operator. The expression must outlive this object.
  theory::Term term(const spec::Expr& expr);

  // Of the expressions lowered so far, inner ones first.
  const std::vector<Memory>& memory() const { return memory_; }
  const Memory* find_memory(theory::Term variable) const;
  const std::map<theory::Term, std::string>& names() const { return names_; }  // from `define`

  int index_of(theory::Term variable) const;  // in Spec::variables, or -1
  bool is_output(theory::Term variable) const;

  // The variables that a term reads, now or through memory, and that memory.
  theory::Terms dependencies(theory::Term term) const;

  theory::Assignment assignment(const spec::Row& row) const;
  spec::Row row(const theory::Assignment& assignment) const;  // gaps take default_value()

  // As in "x = 3, prev(y) = 0.5", in the specification's own units.
  std::string describe(const theory::Assignment& assignment) const;

 private:
  theory::Term lower(const spec::Expr& expr);
  theory::Term previous(const spec::Expr& expr);
  theory::Term bound_variable(int index) const;

  const spec::Spec* spec_;
  theory::Terms variables_;
  std::unordered_map<theory::Term, int> indices_;
  std::unordered_map<const spec::Expr*, theory::Term> terms_;
  std::vector<Memory> memory_;
  std::vector<spec::Type> memory_types_;
  std::unordered_map<theory::Term, std::size_t> memory_indices_;
  std::map<std::pair<theory::Term, Rational>, theory::Term> previous_;
  std::map<theory::Term, std::string> names_;
};

// Whether a variable is a Boolean, or an integer with both bounds.
bool is_finite(theory::Term variable);

// The value nearest to zero that a variable can take.
Rational default_value(theory::Term variable);

// A constant that can stand for `variable`.
theory::Term constant_like(theory::Term variable, const Rational& value);

// `term` with the assigned variables replaced by their values.
theory::Term instantiate(theory::Term term, const theory::Assignment& assignment);

}  // namespace stator::abstraction
