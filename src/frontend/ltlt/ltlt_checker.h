// From the syntax of a .ltlt expression to its nodes: names, types and expansion.
#pragma once

#include <deque>
#include <functional>
#include <limits>
#include <map>
#include <string>
#include <vector>

#include "frontend/ltlt/ltlt_intervals.h"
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
  const Syntax* remembers_quantifier = nullptr;  // a past operator over one
};

constexpr const Syntax* Checked::*checked_facts[] = {&Checked::reads_hint, &Checked::reads_output,
                                                     &Checked::quantifies,
                                                     &Checked::remembers_quantifier};

class LtltChecker {
 public:
  explicit LtltChecker(Spec& spec) : spec_(spec), intervals_(spec) {}

  Checked check(const Syntax& syntax);
  Checked formula(const Syntax& syntax);
  Checked number(const Syntax& syntax);
  Checked constant(const Syntax& syntax, std::string_view what);
  Rational constant_number(const Syntax& syntax, std::string_view what);
  std::int64_t whole_number(const Syntax& syntax, std::string_view what, std::int64_t lo,
                            std::int64_t hi);
  Type type(const Syntax& syntax);  // it declares an enum's members
  std::vector<Checked> table(const Syntax& syntax);

  void define(const Syntax& name, const Checked& value);
  void define_table(const Syntax& name, const std::vector<Checked>& entries);
  void define_type(const Syntax& name, const Type& type);
  // The syntax must outlive the checker: the body is checked anew at each use.
  void define_function(const Syntax& name, const std::vector<const Syntax*>& parameters,
                       const Syntax& body);
  void declare(const Syntax& name, std::optional<int> size, Role role, const Type& type);
  bool is_function(std::string_view name) const;
  void set_rate(const Rational& steps_per_second) { rate_ = steps_per_second; }

  // Refuses `b` unless it can be compared with `a`. The result is the enums of both.
  std::vector<int> unify(const Checked& a, const Checked& b, const Place& b_place) const;

  Checked combine(Op op, const std::vector<Checked>& args, const Place& place);
  Checked compared(Op op, const Checked& left, const Checked& right, const Place& place);

  // The same value with `prev` for each bounded look back. It refuses any other temporal operator.
  static Checked within_step(Checked value, const Place& place, std::string_view what);

 private:
  struct Symbol {
    Place place;
    Checked value;  // of a constant, a definition, a member, an index or a parameter
    int variable = 0;
    std::optional<int> size;  // of an array or a table
    bool is_member = false;
    std::shared_ptr<const std::vector<Checked>> table;
    std::shared_ptr<const Type> type;
    const Syntax* body = nullptr;  // of a definition with parameters
    std::vector<const Syntax*> parameters;
    std::size_t order = 0;  // of declaration
  };

  // The names in reach. The body of a definition sees its parameters and what was declared above
  // it, never the names around its use.
  struct Scope {
    std::deque<std::pair<std::string_view, Symbol>> locals;         // innermost last
    std::size_t visible = std::numeric_limits<std::size_t>::max();  // a limit on Symbol::order
  };

  // Steps or positions, ends included.
  struct Window {
    std::int64_t from, to;
    bool is_empty() const { return from > to; }
  };
  using Choices = std::function<Checked(std::int64_t)>;

  // ltlt_names.cpp
  void add_symbol(const Syntax& name, Symbol symbol);
  const Symbol* find_symbol(std::string_view name) const;
  const Symbol& symbol_of(const Syntax& name) const;
  const Symbol* array_named(const Syntax& syntax) const;
  Checked name(const Syntax& syntax);
  Checked element(const Syntax& syntax);
  Checked variable(int index, const Syntax& syntax) const;
  Checked instantiate(const Symbol& function, const Syntax& syntax);
  Checked expansion(const Syntax& syntax);
  Checked quantifier(const Syntax& syntax);

  // ltlt_types.cpp
  Type named_type(const Syntax& syntax) const;
  Type enum_type(const Syntax& syntax);
  Type range_type(const Syntax& syntax);
  Type sized_type(const Syntax& syntax);
  Integer constant_integer(const Syntax& syntax, std::string_view what);
  std::vector<int> enums_of(const Type& type) const;
  std::string describe(const Checked& value) const;

  // ltlt_checker.cpp
  Checked check_form(const Syntax& syntax);
  Checked combine(Expr node, const std::vector<Checked>& args);
  Checked negation(const Checked& p, const Place& place);
  Checked prefix(const Syntax& syntax);
  Checked temporal_operand(const Syntax& syntax);
  Checked chain(const Syntax& syntax);
  Checked arithmetic(const Syntax& syntax);
  Checked divisor(std::string_view op, const Syntax& syntax);
  Checked comparison(const Syntax& syntax);
  Checked connective(const Syntax& syntax);
  Checked connective_operand(const Syntax& syntax, std::size_t part);
  Checked as_formula(Checked value, const Syntax& syntax) const;
  Checked conditional(const Syntax& syntax);
  bool is_guard(const Checked& value) const;

  // ltlt_functions.cpp
  Checked call(const Syntax& syntax);
  Checked extremum(const Syntax& syntax);
  Checked remembered(const Checked& term, const Rational& initial, const Place& place);
  Checked previous(const Syntax& syntax);
  Checked logarithm(const Syntax& syntax);
  Checked rounded(const Syntax& syntax);
  Checked power(const Syntax& syntax);
  Checked time(const Syntax& syntax);

  // ltlt_windows.cpp
  std::int64_t bound(const Syntax& syntax, std::int64_t least);
  Window window(const Syntax& from, const Syntax& to);
  Checked future(Op op, Window steps, const Checked& p, const Place& place);
  Checked past(Op op, Window steps, const Checked& p, const Syntax& syntax);  // see ltlt_past.h
  Checked yesterday(const Checked& p, const Syntax& syntax);
  Checked throughout_past(Window steps, const Checked& p, const Syntax& syntax);
  Checked bounded_prefix(const Syntax& syntax);
  Checked bounded_infix(const Syntax& syntax);
  Checked held(const Syntax& syntax);
  Checked after_first(const Syntax& syntax);
  Checked edge(const Syntax& syntax);
  Checked change(const Syntax& syntax);

  // ltlt_words.cpp
  Checked integer(const Syntax& syntax, std::string_view what);
  Window positions(const Checked& index, std::int64_t last, const Syntax& syntax,
                   const std::string& what);
  Checked select(const Checked& index, Window among, const Choices& choice, const Place& place);
  Checked shifted(Op op, const Checked& value, int bits, const Place& place);
  Checked field(const Checked& word, int low, int width, const Place& place);
  Checked bit(const Checked& word, int position, const Place& place);
  Checked bit_select(const Syntax& syntax);
  Checked shift(const Syntax& syntax);
  Checked signed_wrap(const Syntax& syntax);
  Checked masked(const Checked& word, const Integer& mask, const Place& place);
  Checked joined_bits(Op op, const Checked& a, const Checked& b, int position, const Place& place);
  Checked bitwise(const Syntax& syntax);

  Spec& spec_;
  Builder builder_;
  Intervals intervals_;
  std::map<std::string, Symbol, std::less<>> symbols_;
  Scope scope_;
  std::vector<std::vector<std::string>> enums_;
  std::optional<Rational> rate_;
  int open_ranges_ = 0, open_calls_ = 0, nesting_ = 0;
};

}  // namespace stator::spec
