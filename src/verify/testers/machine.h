// State over terms. A variable is either one of the registers, or else free in every step.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "logic/theory/term.h"

namespace stator::testers {

using theory::Term;
using theory::Terms;

struct Register {
  Term value;  // a variable, whose range holds `next` in every reachable state
  Term next;
  Rational initial;
  std::string name;  // a suggestion, or empty
};

class Machine {
 public:
  void define(const Register& reg) { registers_[reg.value] = reg; }

  // The value of one step ago. `range` must hold every value of a number.
  Term delayed(Term term, const Rational& initial = 0, const theory::Range& range = {});
  // `start` has held, in this step or an earlier one, and `kept` in every step after it.
  Term since(Term kept, Term start);
  Term once(Term event) { return since(theory::truth(true), event); }

  // The registers that `roots` depend on, in any number of steps; the nearest come first.
  std::vector<Register> cone_of(const Terms& roots) const;

 private:
  std::unordered_map<Term, Register> registers_;
  std::map<std::pair<Term, Rational>, Term> delays_;
  std::map<std::pair<Term, Term>, Term> sinces_;
};

// Visits each subterm of `roots` that is not yet in `seen`, before its arguments.
void visit_new(const Terms& roots, std::unordered_set<Term>& seen,
               const std::function<void(Term)>& visit);

}  // namespace stator::testers
