// From the syntax of a .ltlt expression to its nodes: names, types and expansion.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/spec/builder.h"
#include "frontend/spec/syntax.h"

namespace stator::spec {

// An expression, with what the rules of the language need to know about it.
struct Checked : Built {
  // The enums that it can belong to, if it is no number: several can share a member.
  std::vector<int> enums;

  // Where it first does each of these, if it does.
  const Syntax* reads_hint = nullptr;
  const Syntax* reads_output = nullptr;  // of this step
  const Syntax* quantifies = nullptr;    // over a type, or reads the variable of such a quantifier
};

class LtltChecker {
 public:
  explicit LtltChecker(Spec& spec) : spec_(spec) {}

  Checked check(const Syntax& syntax);
  Checked formula(const Syntax& syntax);
  Checked number(const Syntax& syntax);
  Checked constant(const Syntax& syntax, std::string_view what);
  Rational constant_number(const Syntax& syntax, std::string_view what);
  std::int64_t whole_number(const Syntax& syntax, std::string_view what, std::int64_t lo,
                            std::int64_t hi);
  Type type(const Syntax& syntax);  // it declares an enum's members

  void define(const Syntax& name, const Checked& value);
  void declare(const Syntax& name, std::optional<int> size, Role role, const Type& type);

  // Refuses `b` unless it can be compared with `a`. The result is the enums of both.
  std::vector<int> unify(const Checked& a, const Checked& b, const Syntax& b_syntax) const;

 private:
  struct Symbol {
    Place place;
    Checked value;  // null for a variable or an array
    int variable = 0;
    std::optional<int> size;
    bool is_member = false;
  };
  class Binding;

  // ltlt_names.cpp
  void add_symbol(const Syntax& name, const Symbol& symbol);
  const Symbol& symbol_of(const Syntax& name) const;
  Checked name(const Syntax& syntax);
  Checked element(const Syntax& syntax);
  Checked variable(int index, const Syntax& syntax) const;
  Checked expansion(const Syntax& syntax);
  Checked quantifier(const Syntax& syntax);

  // ltlt_types.cpp
  Type enum_type(const Syntax& syntax);
  Type range_type(const Syntax& syntax);
  Type sized_type(const Syntax& syntax);
  Integer constant_integer(const Syntax& syntax, std::string_view what);
  std::vector<int> enums_of(const Type& type) const;
  std::string describe(const Checked& value) const;

  // ltlt_checker.cpp
  Checked combine(Expr node, const std::vector<Checked>& args);
  Checked combine(Op op, const std::vector<Checked>& args, const Place& place);
  Checked call(const Syntax& syntax);
  Checked previous(const Syntax& syntax);
  Checked prefix(const Syntax& syntax);
  Checked chain(const Syntax& syntax);
  Checked arithmetic(const Syntax& syntax);
  Checked divisor(std::string_view op, const Syntax& syntax);
  Checked comparison(const Syntax& syntax);
  Checked connective(const Syntax& syntax);
  Checked conditional(const Syntax& syntax);
  bool is_guard(const Checked& value) const;

  Spec& spec_;
  Builder builder_;
  std::map<std::string, Symbol, std::less<>> symbols_;
  std::vector<std::vector<std::string>> enums_;
  int open_ranges_ = 0;
};

}  // namespace stator::spec
