// A synthesized controller, before it is lowered to gates and words. Every term is quantifier-free,
// Boolean or integer, and over bounded variables: ports, registers and the controller's outputs.
// Terms may read output ports; there is no combinational cycle through them or the controller.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "frontend/spec/spec.h"
#include "logic/aig/aig.h"
#include "logic/theory/skolem.h"
#include "logic/theory/term.h"

namespace stator::circuit {

// One for each variable of the specification, in order. The value is the port's number / scale.
struct DesignPort {
  std::string name;
  spec::Role role = spec::Role::input;
  int width = 1;
  bool is_signed = false;
  Integer scale = 1;
  // The port's number. Its range is the type's, so an input outside it is a fault.
  theory::Term variable;
  // Of an output. While the inputs are in range it is in range too; or else, after a broken
  // assumption, every pattern of the port is in range, and the port takes the low bits.
  theory::Term function;
  std::string comment;             // the requirements that it serves
  bool is_control = false;         // it is computed in the controller's module
  bool is_always_in_type = false;  // after a fault too, so it needs no guard
};

// A value of the step before. It takes the low bits of `next`, which is in range until a fault.
struct DesignRegister {
  theory::Term variable;
  theory::Term next;
  Integer initial;
  std::string comment;
  bool is_control = false;  // it is kept in the controller's module
};

// An input of the Boolean controller. Those that read no output make up the partitioner.
struct Predicate {
  theory::Term formula;
  std::string comment;
  bool is_internal = false;  // a test of the control, written where the controller reads it
};

// What a provider solves in the steps where `selected` holds, for solving it at run time instead.
// Unlike the rest of a design it is over values, so it may hold real terms.
struct Choice {
  theory::Term selected;
  theory::Term relation;
  std::vector<theory::Goal> goals;
};

struct Provider {
  std::vector<int> ports;  // its outputs
  theory::Terms unknowns;  // for each, the variable that stands for value * scale in the choices
  std::vector<Choice> choices;
};

struct Design {
  std::vector<DesignPort> ports;
  std::vector<DesignRegister> registers;

  game::Aig controller;
  std::vector<Predicate> controller_inputs;  // in the graph's order
  theory::Terms controller_outputs;          // Boolean variables, in the graph's order

  theory::Term assumption_broken;  // in this step; env_fault adds the ranges and remembers it
  theory::Term finished;           // null unless the semantics is finite

  std::map<theory::Term, std::string> names;  // of subterms, from the specification's `define`s
  std::vector<Provider> providers;
};

}  // namespace stator::circuit
