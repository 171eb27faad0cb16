// The question that every proof comes down to: has this machine a run of this kind?
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "verify/testers/machine.h"

namespace stator::prove {

using testers::Register;
using theory::Term;
using theory::Terms;

// With a `target`, a finite run whose last step meets it. Without, an infinite run in which each of
// `fair` holds again and again. Either way `constraint` holds in every step.
struct Property {
  Term constraint = theory::truth(true);
  Term target;
  Terms fair;
  Terms lemmas;       // hold in every step of the runs that matter, so a method may assume them
  Terms conjectures;  // probably do too, so a method may prove them along with the property

  Terms terms() const;
};

struct System : Property {
  std::vector<Register> registers;
  Terms inputs;  // all other variables
};

// With only the registers that the property depends on.
System make_system(const testers::Machine& machine, const Property& property);
testers::Machine machine_of(const System& system);

Terms variables_of(const System& system);
Terms subterms_of(const System& system);

struct Trace {
  std::vector<theory::Assignment> steps;  // of the inputs; one that is left out is nearest to 0
  std::optional<std::size_t> loop_start;
};

struct Finding {
  std::optional<Trace> trace;  // nothing: there is no such run
  std::string method;
};

// A machine that runs on values.
class Run {
 public:
  explicit Run(const std::vector<Register>& registers);

  const theory::Assignment& state() const { return state_; }
  // Takes a step, and returns the values that `watched` have in it.
  std::vector<Rational> step(theory::Assignment inputs, const Terms& watched);

 private:
  const std::vector<Register>& registers_;
  theory::Assignment state_;
};

// Runs a trace, and cuts it where it first meets the target. Nothing unless it is the run sought.
std::optional<Trace> as_run(const System& system, Trace trace);
// The same for a trace that has to be.
Trace confirmed(const System& system, Trace trace);

// Replaces variables in many terms, each shared subterm once.
class Replacer {
 public:
  void set(Term variable, Term value) { known_[variable] = value; }
  Term operator()(Term term);

 private:
  std::unordered_map<Term, Term> known_;
};

// An infinite run as a finite one, which remembers a state of its choice and has to come back to it
// (Biere, Artho and Schuppan, "Liveness checking as safety checking").
class LoopCloser {
 public:
  explicit LoopCloser(const System& original);

  const System& system() const { return system_; }
  Trace original(Trace trace) const;

 private:
  System system_;
  Term remembers_;  // null if the original had a target already
};

}  // namespace stator::prove
