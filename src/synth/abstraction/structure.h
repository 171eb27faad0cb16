// Which signals of a problem the theory ties together. Memory counts as an input here.
#pragma once

#include <cstddef>
#include <vector>

#include "synth/abstraction/problem.h"

namespace stator::abstraction {

// A signal with a value.
struct Literal {
  int signal = 0;
  bool value = true;

  auto operator<=>(const Literal&) const = default;
};
using Cube = std::vector<Literal>;  // in order of signal

// Atoms that share outputs. One provider serves them.
struct Group {
  std::vector<int> atoms;
  theory::Terms outputs;
  std::size_t component = 0;
};

// Predicates and groups that share inputs.
struct Component {
  std::vector<int> predicates;
  std::vector<std::size_t> groups;
  theory::Terms inputs;
};

struct Structure {
  std::vector<int> boolean_inputs, boolean_outputs;  // variables that no comparison reads
  std::vector<int> predicates, atoms;                // the other inputs, and the other outputs
  std::vector<Group> groups;
  std::vector<Component> components;
  theory::Terms inputs;  // of all components

  // By signal and value: can having this value ever help the controller? Where only one value can,
  // the game may pretend that an atom has the other, whatever the provider makes of it.
  std::vector<bool> helps_if_true, helps_if_false;

  bool is_demand(Literal literal) const {
    return (literal.value ? helps_if_true : helps_if_false)[literal.signal];
  }
};

Structure find_structure(const Problem& problem);

theory::Term formula_of(Literal literal, const Problem& problem);
theory::Terms formulas_of(const Cube& cube, const Problem& problem);
game::Ltl ltl_of(const Cube& cube);

}  // namespace stator::abstraction
