// The control and the timers of an arena as decision diagrams. A comparison of data is a variable
// of its own, an atom, and so is a bound on the steps that timers have left. Needs a BddSession.
#pragma once

#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "logic/bdd/diagrams.h"
#include "synth/arena/arena.h"
#include "synth/timed/zone.h"

namespace stator::timed {

using arena::Arena;
using arena::is_control;
using theory::Term;
using theory::Terms;

// clang-format off
enum class Kind {
  input, output, state,  // a bit of a control variable; a timer's `running` is state
  later,                 // the same bit of state, after the step
  expiry, start,         // of a timer; a gauge has a start for each way in which it changes
  atom,                  // a comparison of data whose possible values are known exactly
  loose_atom,            // one that reads a wide register, or is related to too many others
  bound,                 // on the timers
  test,                  // of a gauge
  derived,               // a signal of the finished controller
};
// clang-format on

struct Variable {
  Kind kind = Kind::input;
  Term term;  // the control variable, or the formula
  int bit = 0;
  Bound bound;
};

struct StateBit {
  int now = 0, later = 0;
  bdd next;
  bool initial = false;
};

// In a zone, clock i + 1 is the number of steps until clocks[i] expires.
struct Clock {
  arena::Timer timer;
  int running = 0, expires = 0, starts = 0;
  bdd start;
};

class Encoding {
 public:
  // A number is `value` where `when` holds. Values read no free control output.
  struct Case {
    bdd when;
    Term value;
  };

  // Encodes the free control outputs and the timers. The arena must outlive it.
  explicit Encoding(const Arena& arena);

  const Arena& arena() const { return arena_; }
  const Variable& operator[](int variable) const { return variables_[variable]; }
  int size() const { return static_cast<int>(variables_.size()); }
  std::vector<int> all(std::initializer_list<Kind> kinds) const;
  bdd set_of(std::initializer_list<Kind> kinds) const { return dd::variable_set(all(kinds)); }

  std::vector<StateBit> state;
  std::vector<Clock> clocks;
  StateBit& state_bit(int variable);

  // These also encode the state that the term reads, and all that its next value does.
  bdd formula(Term term);
  std::vector<Case> cases(Term number);

  const std::vector<int>& bits(Term control_variable);  // least significant first
  bool has_bits(Term variable) const { return words_.contains(variable); }
  bdd has_value(Term control_variable, const Integer& value);
  bdd bound(Bound bound);  // a constant if the timers' durations decide it
  int add_derived(Term formula);
  int add_auxiliary(Kind kind);                  // that stands for no term
  bdd add_ghost(const bdd& next, bool initial);  // a flag of state that the arena has not
  std::vector<int> ghosts;
  void loosen(int atom) { variables_[atom].kind = Kind::loose_atom; }

  // The control variables of a kind are inside their types. For state, only running timers expire.
  bdd valid(Kind kind);
  bdd initial() const;
  dd::Substitution next_state() const;

  // A bound becomes a Boolean variable that stands for nothing.
  Term term(const bdd& function);
  Term literal(int variable) const;

  // Puts variables that meet in the next state or in `related` near each other, after `first`.
  void choose_order(std::vector<bdd> related, const std::vector<int>& first);

 private:
  int add(Kind kind, Term term, int bit = 0);
  void add_clock(const arena::Timer& timer);
  void encode_pending();
  bdd expanded_formula(Term term);
  bdd make_formula(Term term);
  bdd atom(Term comparison);
  const std::vector<Case>& expanded_cases(Term number);
  std::vector<Case> combinations(Term term);
  bool splits(Term term);

  const Arena& arena_;
  arena::Expander expand_;
  std::vector<Variable> variables_;
  std::map<Term, std::vector<int>> words_;
  Terms pending_;  // registers whose next value is still to be encoded
  std::map<Bound, int> bounds_;
  std::unordered_map<Term, bdd> formulas_;
  std::unordered_map<Term, std::vector<Case>> cases_;
};

bool reads_data(Term term);

// The bits of a control variable hold its value less this.
Integer offset_of(Term variable);

}  // namespace stator::timed
