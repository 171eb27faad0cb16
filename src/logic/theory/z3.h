// What the files that talk to Z3 share. Nothing outside this folder includes it.
#pragma once

#include <z3.h>

#include <memory>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "logic/theory/term.h"

namespace stator::theory {

// The one context, made on first use. Its expressions live as long as the process.
Z3_context z3();

constexpr unsigned linear_effort = 1'000'000;  // of one incremental check

using Z3Solver = std::shared_ptr<_Z3_solver>;
using Z3Model = std::shared_ptr<_Z3_model>;

// Takes ownership, and limits each check to `effort` of Z3's own deterministic steps (0: no limit).
Z3Solver own_solver(Z3_solver solver, unsigned effort);
Z3Solver linear_solver(unsigned effort);  // incremental
Z3Solver tactic_solver(const char* tactic, unsigned effort);
void set_option(const Z3Solver& solver, const char* name, unsigned value);
Z3Model own_model(Z3_model model);

// Throws Status::unknown if the value is irrational.
Rational z3_value(const Z3Model& model, Z3_ast expression);

// Terms as expressions of Z3's arithmetic.
class Encoding {
 public:
  enum class Products { opaque, exact };
  explicit Encoding(Products products) : products_(products) {}

  Z3_ast operator()(Term term);
  // The bounds and definitions that the subterms of `term` outside `seen` rely on. Those subterms
  // are added to `seen` and to `introduced`.
  std::vector<Z3_ast> background(Term term, std::unordered_set<Term>& seen, Terms& introduced);
  // A formula and its whole background.
  std::vector<Z3_ast> assertions(Term formula);

 private:
  bool is_leaf(Term term) const;  // whether it becomes a constant of Z3
  Z3_ast encode(Term term);
  Z3_ast encode_as(Sort sort, Term term);
  Z3_ast encode_sum(Term term);

  Products products_;
  std::unordered_map<Term, Z3_ast> done_;
};

// The answer of one decision procedure.
struct Decision {
  std::optional<bool> satisfiable;  // empty: it gave up
  Assignment model;
  bool is_irrational = false;  // satisfiable, but there is no rational model to show
};

// Tries those below in turn, or only a quick one.
Decision decide_slowly(Term formula, bool is_light);

// Evaluates the formula at every point, unless that takes more than `effort` operations.
Decision decide_by_trial(Term formula, unsigned effort);

// Complete, given time, for formulas over Booleans and bounded integers; gives up on others.
Decision decide_by_bits(Term formula, unsigned effort);

// For linear arithmetic with integers in it. Gives up on anything else, and after refuting `cubes`
// cubes.
Decision decide_by_polyhedra(Term formula, int cubes, unsigned effort);

// Z3's own procedures, from a fresh start and with products as they are.
Decision decide_by_polynomials(Term formula, unsigned effort);

}  // namespace stator::theory
