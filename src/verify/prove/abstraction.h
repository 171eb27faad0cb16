// A system with decision diagrams for the control and the solver for the arithmetic. A step of the
// diagrams may rest on atoms that cannot hold together; the solver's core then rules that
// combination out.
#pragma once

#include <map>
#include <optional>

#include "logic/theory/solver.h"
#include "verify/prove/graph.h"

namespace stator::prove {

// The Booleans, the inputs of at most `input_bits`, and the registers of at most `most_bits` whose
// values come from no other number, such as counters.
Terms control_variables(const System& system, int most_bits = 64, int input_bits = 0);

class Abstraction {
 public:
  // Only the `tracked` variables become bits.
  Abstraction(const System& system, Terms tracked);

  // Its goals are over states and not steps: each is a register, which rises a step later.
  const System& system() const { return system_; }
  Graph& graph() { return graph_; }
  bool has_atoms() const { return !signals_.empty(); }
  bool tracks_all_registers() const;

  bdd set_of(Term formula) { return graph_.function(circuit_.formula(formula)); }

  // What a step says, as formulas and as the sets of steps in which they hold.
  using Claims = std::map<Term, bdd>;
  Claims claims_of_states(const bdd& from, const bdd& to);

  // Inputs that lead from one single state to another. If there are none, the graph loses that
  // step.
  std::optional<theory::Assignment> realise(const bdd& from, const bdd& to);

 private:
  Terms find_signals();
  Rational value_at(const bdd& point, Term term);
  Claims claims_of_signals(const bdd& step);
  bool can_hold(const Claims& claims);
  void learn(const Claims& claims);

  System system_;
  Blaster circuit_;
  Terms signals_;
  Graph graph_;
  theory::Solver solver_;
};

}  // namespace stator::prove
