// Machine words as integers. A word of w bits is any term that is congruent to it modulo 2^w, so
// sums and products need no wrapping. Wrapping is paid for only where a word is compared or
// extended, and not even there if intervals or the solver show that the term already fits.
#pragma once

#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "logic/theory/term.h"
#include "logic/theory/walk.h"
#include "verify/netlist/division.h"

namespace stator::netlist {

using theory::Term;

class Words {
 public:
  Words();

  // Holds every value of the term, and may be tighter than its own range.
  Span span(Term term) const;

  Term add(Term a, Term b, const Integer& weight = 1);  // a + weight * b
  Term multiply(Term a, Term b);
  Term choose(Term condition, Term then, Term otherwise);
  Term shift_left(Term a, int amount);
  Term shift_right(Term a, int amount);  // rounding down

  // The value of the low `width` bits.
  Term wrap(Term a, int width, bool is_signed);
  // The same if that costs no division, and else a term that is congruent to it.
  Term settle(Term a, int width, bool is_signed);
  // The value of `width` bits from bit `offset` up, unsigned.
  Term field(Term a, int offset, int width);
  // Whether the low `width` bits agree.
  Term congruent(Term a, Term b, int width);

 private:
  Term noted(Term term, const Span& span);
  Term centred(Term a, const Integer& lo, int width);
  std::vector<theory::Evaluator>& all_points(Term a);
  Term by_proof(Term a, const Integer& lo, int width);

  std::unordered_map<Term, Span> spans_;
  std::map<std::tuple<Term, Integer, int>, Term> settled_, moved_;
  std::vector<theory::Evaluator> samples_;
  std::map<theory::Terms, std::vector<theory::Evaluator>> points_;  // by variables
  int doubts_ = 0;  // how often the solver gave up; after a few times it is not asked again
};

}  // namespace stator::netlist
