// A specification as a game on a symbolic machine. Its state is of three kinds: Booleans and small
// numbers (control), timers, and wide registers (data). Every temporal operator has become state,
// so each requirement is a condition on one step.
#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "logic/theory/skolem.h"
#include "logic/theory/term.h"

namespace stator::arena {

using theory::Term;
using theory::Terms;

struct Register {
  Term value;  // a variable
  Term next;   // never leaves the range of `value` before a guarantee is broken
  Rational initial;
  Term unclamped = {};  // if set, a cheaper `next` for the circuit of a strategy that wins
};

// After a step in which `start` holds, it is `running` for `duration` steps, and `expires` in the
// last of them. A step without `keep` stops it early, and another `start` begins it anew.
struct Timer {
  Term running, expires;  // variables
  Term start, keep;
  std::int64_t duration = 1;
  bool is_deadline = false;  // a guarantee is broken if it expires unanswered
  std::string name;

  Term runs_next() const;
};

struct Condition {
  Term formula;
  std::string label;
};
using Conditions = std::vector<Condition>;

// A variable that is neither an output nor state is an input.
struct Arena {
  Terms outputs;                   // that are still to be chosen
  theory::Substitution functions;  // of the others; they may read each other, but in no cycle
  std::vector<Register> registers;
  std::vector<Timer> timers;

  Conditions assumptions, guarantees;  // hold in every step
  Conditions fairness, goals;          // likewise, again and again
  Conditions ranges;                   // each function is inside its output's type
  // A long delay is timed from its latest trigger alone. The arena is exact up to and including the
  // first step that breaks one of these, which is a trigger that comes too soon after another.
  Conditions separations;
  std::vector<theory::Goal> objectives;

  bool sees_breaches_late = false;  // some guarantee is judged steps after it is broken
  std::map<Term, std::vector<std::string>> enumerations;  // variables, and their members

  const Register* find_register(Term variable) const;
  const Timer* find_timer(Term variable) const;  // by either of its variables
  const Register* previous_of(Term output) const;
  bool is_free(Term variable) const;
  bool is_output(Term variable) const { return is_free(variable) || functions.contains(variable); }
  theory::Substitution next_values() const;  // of the registers
  theory::Assignment initial_values() const;

  // Every variable that the terms depend on, in this step or in an earlier one.
  std::set<Term> cone_of(const Terms& terms) const;
  // Those of this step alone, through the functions.
  std::set<Term> read_now(const Terms& terms) const;

  // Applies `change` to the terms that give the next state.
  void change_state(const std::function<Term(Term)>& change);
  std::vector<Conditions*> all_conditions();
};

Terms formulas_of(const Conditions& conditions);

// Replaces variables by terms, and those terms' variables in turn, each shared subterm once.
class Expander {
 public:
  explicit Expander(theory::Substitution functions) : functions_(std::move(functions)) {}
  Term operator()(Term term);

 private:
  theory::Substitution functions_;
  std::unordered_map<Term, Term> known_;
};

// How many values a bounded variable has.
Integer size_of(Term variable);
std::vector<Integer> values_of(Term control_variable);  // from the least

// A variable of up to this many values is control, whose bits the diagrams hold. A wider one is
// data, of which they see only comparisons.
constexpr int most_control_values = 32;
inline bool is_control(Term variable) { return size_of(variable) <= most_control_values; }

// Gives out names that are not yet taken.
class Names {
 public:
  void reserve(const std::string& name) { taken_.insert(name); }
  std::string fresh(const std::string& stem);
  Term flag(const std::string& stem) {
    return theory::variable(fresh(stem), theory::Sort::boolean);
  }

 private:
  std::set<std::string> taken_;
};

// Thrown where a specification is beyond the methods on arenas. The reason is a clause.
struct OutOfScope {
  std::string reason;
};

}  // namespace stator::arena
