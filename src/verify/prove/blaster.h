// A system as gates and latches. Only the tracked variables become bits. A formula about any other
// is an atom, a free bit in each step, so the gates have every run of the system and maybe more.
#pragma once

#include <functional>
#include <unordered_set>

#include "logic/theory/walk.h"
#include "verify/prove/gates.h"
#include "verify/prove/system.h"

namespace stator::prove {

// Whether a variable has finitely many values.
bool has_bits(Term variable);
int bits_of(Term variable);  // of one that has

class Blaster {
 public:
  struct Latch {
    Literal value = low, next = low;
    bool initial = false;
  };

  // The next value of a tracked register may read other numbers only in conditions.
  Blaster(const System& system, const Terms& tracked);

  const Gates& gates() const { return gates_; }
  Gates& gates() { return gates_; }
  const std::vector<Latch>& latches() const { return latches_; }
  Literal constraint() const { return constraint_; }  // with the ranges of the variables
  const Terms& atoms() const { return atoms_; }       // so far

  bool is_tracked(Term variable) const { return tracked_.contains(variable); }
  bool reads_tracked(Term term) { return reads_tracked_(term); }

  Literal formula(Term term);
  // The value of a formula or a tracked variable, given the values of literals.
  Rational value(Term term, const std::function<bool(Literal)>& holds);

 private:
  bool is_exact(Term number);
  Literal make_formula(Term term);
  const Word& word(Term term);
  Word make_word(Term term, std::size_t width);
  Word make_variable(Term term, std::size_t width);
  Word make_sum(Term term, std::size_t width);
  Word make_quotient(Term term);
  void add_latches(const Register& reg);

  std::unordered_set<Term> tracked_;
  theory::Dependence reads_tracked_;
  std::unordered_map<Term, int> families_;
  Gates gates_;
  std::vector<Latch> latches_;
  Literal constraint_ = high;
  Terms atoms_;
  std::unordered_map<Term, bool> exact_;
  std::unordered_map<Term, Literal> formulas_;
  std::unordered_map<Term, Word> words_;
};

// What a number is made of, short of the conditions in it: variables, and those conditions.
Terms ingredients_of(Term number);

}  // namespace stator::prove
