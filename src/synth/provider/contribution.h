// What one part of a specification adds to the design. Its terms are over the variables of
// abstraction::Lowering, which may be real or unbounded; assemble.h gives those their bits.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "backend/circuit/design.h"
#include "synth/abstraction/meaning.h"

namespace stator::provider {

struct Controller {
  game::Aig graph;
  std::vector<circuit::Predicate> inputs;
  theory::Terms outputs;  // Boolean variables
  bool is_optimized = false;
};

struct Supply {
  theory::Terms outputs;
  std::vector<circuit::Choice> choices;
};

struct Contribution {
  Controller controller;
  theory::Substitution functions;  // for outputs, over inputs, memory and the controller's outputs
  std::vector<Supply> supplies;
  std::map<theory::Term, std::string> names;
  bool answers_every_step = false;  // before a fault, even once the game is won
  theory::Term finished;
  theory::Term operating = theory::truth(true);  // holds in every step before a fault
};

// The variable by which the controller gives a Boolean output, or says "finished".
theory::Term wire_for(const std::string& name);

// A controller for a whole Boolean problem, from the graph that the Boolean engine gave.
Contribution boolean_contribution(const abstraction::Problem& problem, const game::Aig& graph);

// Collects the outputs of a controller whose logic is in decision diagrams.
class Wiring {
 public:
  Wiring(const abstraction::Problem& problem, const abstraction::Meaning& meaning)
      : problem_(problem), meaning_(meaning) {}

  theory::Term add_wire(const std::string& name, const bdd& function);
  // A natural number from its bits, least significant first, which matter only within `care`.
  theory::Term add_word(const std::string& name, const std::vector<bdd>& bits, const bdd& care);
  void drive(theory::Term boolean_output, const bdd& function);
  void finish_when(const bdd& function);

  // One of several ways to compute some outputs.
  struct Case {
    bdd selected;
    theory::Terms functions;
    theory::Term relation;  // that they solve
    theory::Term care;      // holds whenever it is selected
  };
  // The cases are disjoint, and the last one needs no wire of its own.
  void select(const theory::Terms& outputs, const std::vector<Case>& cases,
              const std::vector<theory::Goal>& goals);

  // `care` is over the latches and whatever else the functions read.
  Contribution finish(const game::Latches& latches, const bdd& care);

  // Each wire of the controller, as a term over its latches and inputs. The latches need a meaning.
  theory::Substitution wires() const;
  const Contribution& so_far() const { return result_; }

 private:
  const abstraction::Problem& problem_;
  const abstraction::Meaning& meaning_;
  std::vector<std::pair<theory::Term, bdd>> wires_;
  int words_ = 0;
  Contribution result_;
};

// Each output as a multiplexer. `selected` are exclusive, and the last of `functions` is the rest.
theory::Term multiplex(const theory::Terms& selected, const theory::Terms& functions);

}  // namespace stator::provider
