// Some clauses of a specification as a Boolean game, each of whose signals stands for a formula of
// the theory.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "synth/abstraction/clauses.h"
#include "synth/abstraction/lower.h"
#include "synth/game/game.h"

namespace stator::abstraction {

struct Part {
  std::vector<std::size_t> assumptions, guarantees;  // indices into Clauses
  // By index in the specification: the summands or the conjuncts that read this part's outputs.
  std::map<std::size_t, theory::Term> objectives, constraints;

  bool is_adaptive() const { return !objectives.empty() || !constraints.empty(); }
};

struct Problem {
  const Lowering* lowering = nullptr;
  Part part;
  game::Game game;                  // with no rules; a signal is an output if its formula reads one
  theory::Terms signals;            // the formula of each
  std::vector<std::string> labels;  // for each signal, the requirements that read it
  std::vector<Memory> memory;       // that the signals read, directly or not

  // Every signal is a Boolean variable.
  bool is_boolean() const;
};

// An atom is a maximal subformula with no temporal operator, except that Boolean outputs are left
// to the Boolean game, and that a comparison of previous values alone becomes a past operator.
Problem make_problem(const Lowering& lowering, const Clauses& clauses, const Part& part);

// Adds `label` to a list such as "cutoff, cooldown", unless it is there.
void add_label(std::string& labels, const std::string& label);
bool has_label(const std::string& labels, const std::string& label);

}  // namespace stator::abstraction
